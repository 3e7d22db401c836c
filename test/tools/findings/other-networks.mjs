// The section on sectors, clusters, shifted pilots and correlated fading.
import { assertAbove, shown, signed, table } from './study-tables.mjs';

const NETWORKS = {
  city: 'One site',
  '3gpp-uma': 'Sectors, indoor users',
  'three-sites': 'Three sites',
  'cell-free': 'Ten small sites',
  shifted: 'Shifted pilots, MR',
};

export function otherNetworks(results) {
  const [study, shifts, correlation] = ['architectures', 'shifts', 'correlation'].map((name) =>
    results.study(name),
  );
  const of = (scenario, scheme, column) => study.best({ scenario, scheme }, column);
  const rows = Object.entries(NETWORKS).map(([scenario, label]) => [
    `${label}: \`${scenario}\``,
    signed(of(scenario, 'steady')),
    signed(of(scenario, 'greedy-lap')),
    shown(of(scenario, 'greedy-lap', 'churn_per_user_s')),
    shown(of(scenario, 'greedy-lap', 'half_life_m')),
  ]);
  assertAbove(of('city', 'greedy-lap'), of('cell-free', 'greedy-lap'));
  assertAbove(of('cell-free', 'greedy-lap', 'half_life_m'), of('city', 'greedy-lap', 'half_life_m'));
  const shifted = (name, antennas) => signed(shifts.best({ case: name, antennas }), '%');
  const spread = (name, angular_spread_deg) =>
    shown(correlation.best({ case: name, angular_spread_deg }), '%');
  assertAbove(
    shifts.best({ case: 'aligned with reuse 3', antennas: 100 }),
    shifts.best({ case: 'shifted at 1% power', antennas: 100 }),
  );
  return {
    text: `## What is left in other networks?

\`\`\`bash
for name in architectures shifts correlation; do pilotdrift study $name --out $name; done
\`\`\`

The gains are in net cell SE, over random pilots in [the same network](architectures.md).

${table(['Network', '`steady`, %', '`greedy-lap`, %', 'Its changes per user-second', 'Its half-life, m'], rows)}

**Sectors and small clusters leave most of the gain. A cell-free network leaves less, which lasts far longer.** Its random pilots
already differ among the users of one master. A baseline that lets those users share a pilot makes any scheme look better.

**Shifted pilots lose** if sites hear each other as they hear users. With 100 antennas, cell SE changes by ${shifted('shifted at full power', 100)} from that of aligned
pilots, or by ${shifted('shifted at 1% power', 100)} if sites send at 1% power during other groups' pilots. Perfectly isolated sites have ${shifted('shifted with isolated sites', 100)},
and plain reuse 3 ${shifted('aligned with reuse 3', 100)}.

**Under [correlated fading](correlation.md), M-MMSE does much of what assignment did.** On 21 cells, \`greedy-lap\` gains ${spread('greedy-lap', 90)} at an angular
spread of 90°, and ${spread('greedy-lap', 5)} at 5°. There \`steady\` gains ${spread('steady', 5)}, and \`covariance-aware\`, which sees angles, ${spread('covariance-aware', 5)}.
`,
  };
}
