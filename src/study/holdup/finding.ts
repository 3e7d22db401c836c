/** What a hold-up analysis found, in plain sentences. */
import { bestPeriod, PERIOD_SEEDS, plausiblePeriods } from './churn.js';
import { FOLLOWED } from './followed.js';
import type { Holdup } from './holdup.js';

/** To `digits` significant digits, with no exponent for any likely value. */
export function roughly(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits)));
}

function noAdvantage({ curve: [start], scheme, measure, timing }: Holdup): string {
  const { label, unit } = FOLLOWED[measure];
  if (start.advantage === 0) return `a re-run of ${scheme} changes nothing in ${label}`;
  const amount = `${roughly(Math.abs(start.advantage), 2)} ${unit} of ${label}`;
  const cause =
    timing === 'simultaneous' ? ' (with simultaneous timing, all cells reach for the same clean pilots)' : '';
  if ((start.high ?? start.advantage) < 0)
    return `even a fresh ${scheme} assignment is worse than never re-running, by ${amount}${cause}`;
  const side = start.advantage > 0 ? 'above' : 'below';
  return `a fresh ${scheme} assignment is ${amount} ${side} a network that never re-runs, which these starts cannot tell from nothing${cause}`;
}

function whyNoHalfLife(holdup: Holdup): string {
  const { undefined_because: because, curve } = holdup;
  if (because === 'no-users') return 'no user was present at any start';
  if (because === 'no-advantage') return noAdvantage(holdup);
  const end = curve.at(-1)!;
  const left = `${Math.round((100 * end.advantage) / curve[0].advantage)}% of the advantage is left after ${roughly(end.time_s)} s`;
  if (because === 'no-movement') return `nobody moves, and ${left}`;
  const remedy =
    because === 'run-too-short' ? 'and the run is too short to follow it further' : 'where the window ends';
  return `${left} (${roughly(end.distance_m)} m of travel), ${remedy}`;
}

function halfLifeSentence(holdup: Holdup): string {
  const { half_life_s: seconds, half_life_m: metres, curve, scheme, measure } = holdup;
  if (seconds === null || metres === null) return `The half-life is undefined: ${whyNoHalfLife(holdup)}.`;
  const { label, unit } = FOLLOWED[measure];
  return (
    `A fresh ${scheme} assignment gains ${roughly(curve[0].advantage, 2)} ${unit} of ${label} over a network that never re-runs, ` +
    `and loses half of that in ${roughly(seconds, 2)} s, or ${roughly(metres, 2)} m of travel.`
  );
}

/** Such as "entering users draw a free pilot". */
export function admissionClause({ admission }: Holdup): string {
  const rules = {
    random: 'draw a free pilot',
    cleanest: 'take the cleanest free pilot',
    scheme: "are admitted by the scheme's own rule",
  };
  return `entering users ${rules[admission]}`;
}

function admissionSentence(holdup: Holdup): string {
  return holdup.curve.length === 0 ? '' : `In both networks, ${admissionClause(holdup)}.`;
}

function churnSentence({ reassignments_per_user_s: all, self_inflicted_per_user_s: still }: Holdup): string {
  if (all === null || still === null) return '';
  if (all === 0) return 'Re-runs change no pilots.';
  const share = Math.round((100 * still) / all);
  const part =
    share >= 95
      ? `and ${share > 105 ? 'even more' : 'about as many'} when nobody moves, so that churn is self-inflicted`
      : `of which ${share === 0 ? 'next to none' : `${share}%`} would happen if nobody moved`;
  return `Re-runs change ${roughly(all, 2)} pilots per user-second, ${part}.`;
}

function periodSentence({ periods, switch_outage_ms: outageMs }: Holdup): string {
  if (periods.length === 0) return '';
  const best = bestPeriod(periods);
  const choice =
    best.period_ms === null ? 'with no re-runs at all' : `with a re-run every ${best.period_ms} ms`;
  const rivals = plausiblePeriods(periods)
    .filter((row) => row !== best)
    .map(({ period_ms }) => (period_ms === null ? 'no re-runs' : `${period_ms} ms`));
  const certainty =
    rivals.length === 0
      ? 'show every other period tried to be worse'
      : `cannot tell that from ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(rivals)}`;
  return `At ${outageMs} ms of outage per change, net SE is highest ${choice}; ${PERIOD_SEEDS} seeds ${certainty}.`;
}

export function findingOf(holdup: Holdup): string {
  return [halfLifeSentence, admissionSentence, churnSentence, periodSentence, () => holdup.assumption]
    .map((sentence) => sentence(holdup))
    .filter(Boolean)
    .join(' ');
}
