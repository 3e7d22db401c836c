/** The whole analysis, as `pilotdrift holdup --json` prints it, and as a study takes it. */
import { InputError } from '../../core/errors.js';
import { interpolated } from '../../core/half-life.js';
import type { FollowedName } from '../../core/names.js';
import { reported, toSeconds } from '../../core/units.js';
import type { World } from '../../environment/world.js';
import { admissionRule } from '../../pilots/admission.js';
import { withScheme } from '../../pilots/custom.js';
import { schemeNamed } from '../../pilots/scheme-choice.js';
import type { Scenario } from '../../scenario/schema.js';
import {
  bestPeriod,
  churnOf,
  comparePeriods,
  plausiblePeriods,
  type Churn,
  type PeriodRow,
} from './churn.js';
import { curvesOf, fittedWindow, fixedWindow, memorySOf, usualStarts, type Curve } from './curve.js';
import { FOLLOWED } from './followed.js';
import { standingStill, wholeRuns, type RunOptions } from './runs.js';

/** A study has many seeds, so each takes this share of the starts that `holdup` takes. */
const STUDY_SHARE_OF_STARTS = 1 / 3;

export interface HoldupOptions extends RunOptions {
  readonly measure?: FollowedName;
  readonly starts?: number;
  /** How long to follow each start; by default, what suits the movement. */
  readonly windowS?: number;
  /** Takes the curve from the scenario's seed alone, and compares no periods: one replication of a study. */
  readonly oneSeed?: boolean;
}

export interface CurvePoint {
  /** Since every cell re-ran. */
  readonly time_s: number;
  /** The mean over users of the distance travelled in that time. */
  readonly distance_m: number;
  /** `held` less `twin`, with its 95% band. */
  readonly advantage: number;
  readonly low: number | null;
  readonly high: number | null;
  readonly held: number;
  readonly twin: number;
}

export type WhyUndefined = 'no-users' | 'no-advantage' | 'no-movement' | 'run-too-short' | 'window-too-short';

export interface Holdup extends Churn {
  readonly name: string;
  readonly scheme: string;
  readonly seed: number;
  readonly timing: string;
  /** See `Summary.assumption`. */
  readonly assumption?: string;
  /** How entering users got a pilot, in the held network and in its twin. `scheme` is the scheme's own `admit`. */
  readonly admission: 'random' | 'cleanest' | 'scheme';
  readonly measure: FollowedName;
  readonly mean_speed_kmh: number;
  readonly starts: number;
  /** The independent runs that the starts come from. */
  readonly runs: number;
  readonly half_life_s: number | null;
  readonly half_life_m: number | null;
  /** 95% intervals. An upper end is null if it lies beyond the window. */
  readonly half_life_s_low: number | null;
  readonly half_life_s_high: number | null;
  readonly half_life_m_low: number | null;
  readonly half_life_m_high: number | null;
  /** Of one user, on average. */
  readonly handovers_per_half_life: number | null;
  /** Null if there is a half-life. */
  readonly undefined_because: WhyUndefined | null;
  readonly switch_outage_ms: number;
  /** Null without an outage. The period is also null if the policy is `never`. */
  readonly recommended_policy: 'periodic' | 'never' | null;
  readonly recommended_period_ms: number | null;
  /** The shortest and longest period that the seeds cannot tell from the best. Null stands for no re-runs. */
  readonly recommended_period_ms_low: number | null;
  readonly recommended_period_ms_high: number | null;
  readonly periods: readonly PeriodRow[];
  readonly curve: readonly CurvePoint[];
}

function whyUndefined({ estimate, longest }: Curve, meanSpeedMps: number): WhyUndefined | null {
  if (!estimate) return 'no-users';
  if (!estimate.startsAbove) return 'no-advantage';
  if (estimate.halfLife !== null) return null;
  if (meanSpeedMps === 0) return 'no-movement';
  return longest ? 'run-too-short' : 'window-too-short';
}

function pointsOf({ estimate }: Curve, stepS: number): CurvePoint[] {
  if (!estimate) return [];
  return estimate.advantage.map(({ mean, halfWidth }, step) => ({
    time_s: reported(step * stepS)!,
    distance_m: reported(estimate.travelledM[step])!,
    advantage: reported(mean)!,
    low: reported(mean - (halfWidth ?? NaN)),
    high: reported(mean + (halfWidth ?? NaN)),
    held: reported(estimate.held[step])!,
    twin: reported(estimate.twin[step])!,
  }));
}

type Recommendation = Pick<Holdup, 'periods' | Extract<keyof Holdup, `recommended_${string}`>>;

function recommendationOf(periods: readonly PeriodRow[]): Recommendation {
  const best = periods.length > 0 ? bestPeriod(periods) : null;
  const plausible = plausiblePeriods(periods);
  return {
    recommended_policy: best && (best.period_ms === null ? 'never' : 'periodic'),
    recommended_period_ms: best && best.period_ms,
    recommended_period_ms_low: plausible.at(0)?.period_ms ?? null,
    recommended_period_ms_high: plausible.at(-1)?.period_ms ?? null,
    periods,
  };
}

export function checkHasHoldup({ radio }: Scenario): void {
  if (radio.sinr !== 'monte-carlo') return;
  throw new InputError(
    'radio.sinr: hold-up follows the SINR of single instants, and monte-carlo gives a mean over each frame. Use closed-form',
  );
}

/** For worlds that share an environment, in as few passes as their curves allow. Each result is what it would be alone. */
async function analyseTogether(worlds: readonly World[], options: HoldupOptions): Promise<Holdup[]> {
  for (const { scenario } of worlds) checkHasHoldup(scenario);
  const { measure = 'cell-se', starts = usualStarts(worlds[0]), windowS, oneSeed = false } = options;
  const moving = await wholeRuns(worlds, options, ['churn', 0, 2]);
  const still = await wholeRuns(worlds.map(standingStill), options, ['churn', 1, 2]);
  const [{ meanSpeedMps }] = moving;
  const memoryS = memorySOf(worlds[0]);
  const curves = await curvesOf(
    worlds,
    (world) => (windowS === undefined ? fittedWindow(world) : fixedWindow(windowS)),
    { ...options, followed: FOLLOWED[measure], starts, oneSeed, memoryS },
  );
  const results: Holdup[] = [];
  for (const [i, world] of worlds.entries()) {
    const { name, seed, assignment, radio } = world.scenario;
    const [{ summary }, curve] = [moving[i], curves[i]];
    const periods = assignment.switch_outage_ms > 0 && !oneSeed ? await comparePeriods(world, options) : [];
    const rule = await withScheme(options.loadCustom, async (custom) =>
      admissionRule(schemeNamed(world.scenario, summary.scheme, custom), assignment, true),
    );
    const stepS = toSeconds(curve.grid.stepBlocks, radio.block_ms);
    const {
      halfLife = null,
      halfLifeLow = null,
      halfLifeHigh = null,
      travelledM = [],
    } = curve.estimate ?? {};
    const seconds = (steps: number | null): number | null => steps && reported(steps * stepS);
    const metres = (steps: number | null): number | null =>
      steps && reported(interpolated(travelledM, steps));
    results.push({
      name,
      scheme: summary.scheme,
      seed,
      timing: assignment.timing,
      assumption: summary.assumption,
      admission: typeof rule === 'string' ? rule : 'scheme',
      measure,
      mean_speed_kmh: reported(3.6 * meanSpeedMps)!,
      starts: curve.starts,
      runs: curve.batches,
      half_life_s: seconds(halfLife),
      half_life_m: metres(halfLife),
      half_life_s_low: seconds(halfLifeLow),
      half_life_s_high: seconds(halfLifeHigh),
      half_life_m_low: metres(halfLifeLow),
      half_life_m_high: metres(halfLifeHigh),
      handovers_per_half_life: reported((halfLife ?? NaN) * stepS * (summary.handovers_per_user_s ?? NaN)),
      undefined_because: whyUndefined(curve, meanSpeedMps),
      ...churnOf(summary, still[i].summary),
      switch_outage_ms: assignment.switch_outage_ms,
      ...recommendationOf(periods),
      curve: pointsOf(curve, stepS),
    });
  }
  return results;
}

export async function analyseHoldup(world: World, options: HoldupOptions = {}): Promise<Holdup> {
  return (await analyseTogether([world], options))[0];
}

/**
 * The hold-up of cell SE from one seed, as measures for a study's rows. The worlds must share an environment, and with a
 * user's scheme there must be only one. A half-life is null where it is undefined.
 */
export async function holdupMeasures(
  worlds: readonly World[],
  options: RunOptions = {},
): Promise<Record<string, number | null>[]> {
  const starts = Math.max(4, Math.round(STUDY_SHARE_OF_STARTS * usualStarts(worlds[0])));
  return (await analyseTogether(worlds, { ...options, starts, oneSeed: true })).map((holdup) => ({
    half_life_s: holdup.half_life_s,
    half_life_m: holdup.half_life_m,
    handovers_per_half_life: holdup.handovers_per_half_life,
    fresh_advantage_se: holdup.curve.at(0)?.advantage ?? null,
    self_inflicted_per_user_s: holdup.self_inflicted_per_user_s,
    movement_driven_per_user_s: holdup.movement_driven_per_user_s,
  }));
}
