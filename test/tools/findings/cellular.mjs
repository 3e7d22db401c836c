// The sections on the cellular network of city.
import assert from 'node:assert/strict';
import { geometricMean } from 'simple-statistics';
import { assertAbove, shown, signed, table } from './study-tables.mjs';

const SPEEDS_KMH = [3, 30, 120];
const byMean = (estimates) => estimates.toSorted((a, b) => a.mean - b.mean);
const rangeOf = (estimates, unit) =>
  `from ${shown(byMean(estimates)[0])} to ${shown(byMean(estimates).at(-1), unit)}`;

export function lifetime(results) {
  const [halfLife, period, sensitivity] = ['half-life', 'period', 'sensitivity'].map((name) =>
    results.study(name),
  );
  const rule = results.study('half-life-rule');
  const lasts = (speed_kmh, measure, scheme = 'greedy-lap') => halfLife.best({ speed_kmh, scheme }, measure);
  const best = (speed_kmh, name) => {
    const where = { speed_kmh, case: name };
    return `${period.chosen(where, 'assignment.period_ms') / 1000} s, for ${signed(period.best(where), '%')}`;
  };
  const rows = SPEEDS_KMH.map((speed) => [
    speed,
    shown(lasts(speed, 'half_life_m')),
    shown(lasts(speed, 'half_life_s')),
    best(speed, 'greedy-lap'),
    best(speed, 'steady'),
  ]);
  for (const speed_kmh of SPEEDS_KMH)
    assert.equal(period.chosen({ speed_kmh, case: 'steady' }, 'assignment.period_ms'), '100');

  const fitted = sensitivity.everyPoint('handovers_per_half_life');
  const constant = geometricMean(fitted.map(({ mean }) => mean)).toFixed(2);
  const tested = rule.everyPoint('handovers_per_half_life');
  const cellular = tested.filter(({ row }) => row.case !== 'cell-free');
  const testedOn = (name, measure = 'handovers_per_half_life') => rule.best({ case: name }, measure);
  const cellularHalfLives = rule.everyPoint('half_life_m').filter(({ row }) => row.case !== 'cell-free');
  assertAbove(testedOn('cell-free'), byMean(cellular).at(-1));
  for (const { mean } of [...fitted, ...cellular])
    assert(mean < 2 * constant && mean > constant / 2, 'the rule is off by over a factor of two');

  return {
    headline: `**A GreedyLAP assignment loses half its worth in ${shown(lasts(30, 'half_life_m'), ' m')} of travel.** That is ${shown(lasts(30, 'half_life_s'), ' s')}.`,
    text: `## How long does an assignment last?

\`\`\`bash
for name in half-life period sensitivity half-life-rule; do pilotdrift study $name --out $name; done
\`\`\`

**It lasts for a distance, not for a time.** The [half-life](holdup.md) is the travel in which \`greedy-lap\`'s re-run loses half
of what it gained. The best period is the one, of eight from 0.1 to 20 s, with the most net SE if a change of pilot costs 10 ms of data.
Its gain is over \`keep\`.

${table(['Speed, km/h', 'Half-life, m', 'Half-life, s', 'Best period of `greedy-lap`', 'Of `steady`'], rows)}

**So re-run \`greedy-lap\` about once in a half-life.** It changes most pilots at every re-run, even if nobody moves, so more
re-runs cost more than they gain, unless [\`min_gain_percent\`](schemes.md#when-a-site-re-runs) holds them back. \`steady\` changes a pilot only for a real gain, so re-run it as often as you can.

The distance belongs to the network. As shadowing, hysteresis and site distance change, it runs ${rangeOf(sensitivity.everyPoint('half_life_m'), ' m')}.
**A rule predicts it within a factor of two**, from a rate that any run reports:

    half-life in seconds ≈ ${constant} / handovers per user-second

The constant is the geometric mean of those ${fitted.length} settings, which run ${rangeOf(fitted)}. On ${cellular.length} other cellular networks,
whose half-lives run ${rangeOf(cellularHalfLives, ' m')}, it runs ${rangeOf(cellular)}; \`3gpp-uma\` has ${shown(testedOn('3gpp-uma'))}.
**The rule fails on \`cell-free\`**, at ${shown(testedOn('cell-free'))}, where a user keeps its pilot and most of its sites through a handover.

![The half-life in networks that played no part in the fit](${results.figure('half-life-rule', 'half_life_m-by-case')})
`,
  };
}

export function ageing(results) {
  const study = results.study('ageing');
  const without = (cause, speed_kmh) => study.best({ case: `no ${cause}`, speed_kmh });
  const speeds = study
    .everyPoint('cell_se_mean', { case: 'as it is' })
    .map(({ row }) => row['users.mobility.speed_kmh']);
  const apart = (higher, lower) => higher.mean - higher.halfWidth > lower.mean + lower.halfWidth;
  const below = speeds.findLast((speed) => apart(without('contamination', speed), without('ageing', speed)));
  const above = speeds.find((speed) => apart(without('ageing', speed), without('contamination', speed)));
  assert(Number(below) < Number(above), 'the two costs no longer cross once');
  return {
    headline: `**Above a speed between ${below} and ${above} km/h, channel ageing costs more than pilot contamination does.**`,
    text: `## When does ageing take over?

\`\`\`bash
pilotdrift study ageing --out ageing
\`\`\`

![Cell SE gained by removing contamination or ageing, against speed](${results.figure('ageing', 'best')})

**Between ${below} and ${above} km/h**, with blocks of 1 ms. At 30 km/h, removing all contamination from \`greedy-lap\` would add ${shown(without('contamination', 30), '%')} to cell SE,
and removing ageing ${shown(without('ageing', 30), '%')}. At 120 km/h they would add ${shown(without('contamination', 120), '%')} and ${shown(without('ageing', 120), '%')}. No assignment lessens
ageing, but a shorter block or a lower carrier does.
`,
  };
}

export function signalling(results) {
  const overLocal = results.study('signalling', '--baseline', 'local');
  const study = results.study('signalling');
  const row = (label, where) => [
    label,
    signed(study.best(where)),
    shown(study.best(where, 'served_user_se_p5')),
    shown(study.best(where, 'churn_per_user_s')),
    shown(study.best(where, 'backhaul_bits_per_cell_s')),
  ];
  const [local, greedy] = [{ case: 'local' }, { case: 'greedy-lap' }];
  const sparing = { case: 'steady with 3 sites', report_ms: 240 };
  const late = { case: 'steady delayed', backhaul_ms: 1000 };
  const rows = [
    row('`keep`', { case: 'keep' }),
    row('`greedy-lap`, tuned', greedy),
    row('`spa`, tuned', { case: 'spa' }),
    row('`local`', local),
    row('`steady`, 3 sites every 240 ms', sparing),
    row('`steady`, 8 sites every 120 ms', { case: 'steady', report_ms: 120 }),
    row('`harmonic`, the same, tuned', { case: 'harmonic', report_ms: 120 }),
    row('`joint`, the same', { case: 'joint', report_ms: 120 }),
  ];
  for (const rival of ['greedy-lap', 'spa', 'keep'])
    assertAbove(study.best(local), study.best({ case: rival }));
  assertAbove(overLocal.best(sparing));
  assertAbove(study.best(sparing, 'served_user_se_p5'), study.best(local, 'served_user_se_p5'));
  assertAbove(study.best(local), study.best(late));
  return {
    headline: `**Our scheme \`local\` gains ${shown(study.best(local), '%')} in net cell SE over random pilots, and tuned GreedyLAP ${shown(study.best(greedy), '%')}.** Both use only what a site can measure, and pay 10 ms for each change.`,
    text: `## What should an independent site run?

\`\`\`bash
pilotdrift study signalling --out signalling
pilotdrift report signalling --baseline local    # for the backhaul's worth
\`\`\`

Here sites [know only what real ones can](schemes.md#what-a-site-knows). The first four schemes use their own measurements, and the
others also reports that cross a backhaul in 20 ms. A change of pilot takes 20 ms and costs 10 ms of data, and a handover costs 50 ms.

${table(['Scheme', 'Net cell SE over `random`, %', '5th-percentile SE', 'Changes per user-second', 'Backhaul, bit/s per cell'], rows)}

**Run \`local\`.** It has more net SE than GreedyLAP and SPA, even with their period and \`min_gain_percent\` tuned.
**A backhaul adds little to the mean, and more for the weakest users.** With reports of 3 sites, \`steady\` has ${signed(overLocal.best(sparing), '%')} over \`local\`. The
backhaul must be quick: with 8 sites and a delay of 1 s, it has ${signed(overLocal.best(late), '%')}.
`,
  };
}

export function pilotLength(results) {
  const study = results.study('pilot-length');
  const names = [
    'random',
    'keep',
    'greedy-lap',
    'spa',
    'soft-reuse',
    'local',
    'steady',
    'harmonic',
    'joint',
    'covariance-aware',
  ];
  const gain = (name) => study.best({ case: name });
  const twelve = byMean(
    study.everyPoint('cell_se_mean', { pilots: 12 }).filter(({ row }) => !row.case.includes('reuse 3')),
  ).at(-1);
  const reuse = study.everyPoint('cell_se_mean', { case: 'reuse 3', pilots: 12 })[0];
  assertAbove(reuse, twelve);
  const winner = names.reduce((best, name) => (gain(name).mean > gain(best).mean ? name : best));
  assertAbove(gain('greedy-lap'));
  return {
    headline: `**Static reuse 3 is the baseline to beat.** With each scheme at its best pilot length, tuned GreedyLAP gains ${shown(gain('greedy-lap'), '%')} over it in cell SE, and the best scheme ${shown(gain(winner), '%')}.`,
    text: `## What must a new scheme beat?

\`\`\`bash
pilotdrift study pilot-length --out pilot-length
\`\`\`

![Each scheme at its best pilot length, over static reuse 3](${results.figure('pilot-length', 'best')})

**Static reuse 3, at its best pilot length.** On 21 cells, random pilots from three sets of 12 have a cell SE of ${shown(reuse)} bit/s/Hz. With
one set of 12, the best scheme has ${shown(twelve)}. Once each scheme has its best length, schemes win again. With \`min_gain_percent\` tuned too, \`greedy-lap\` has
${signed(gain('greedy-lap'), '%')}. \`local\` has ${signed(gain('local'), '%')}, \`steady\` ${signed(gain('steady'), '%')}, and the best, \`${winner}\`, ${signed(gain(winner), '%')}. Another load or block length will move
the best lengths.
`,
  };
}
