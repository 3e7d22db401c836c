/** report.html: one file, with no script and nothing to fetch. */
import { stringify } from 'yaml';
import { VERSION } from '../core/package.js';
import { printable } from '../core/text.js';
import type { Interval } from '../study/intervals.js';
import { intervalText, NO_INTERVAL, type Findings, type PointFindings } from '../study/sweep/findings.js';
import { measuresOf } from '../study/sweep/measure-list.js';
import { runKey, schemeOf, withoutPaths } from '../study/sweep/plan.js';
import { pointText } from '../study/sweep/points.js';
import type { StudyFigure } from './study-figures.js';

const MOST_ROWS = 500;
const MOST_FAILURES = 50;

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 1240px; margin: 2rem auto; padding: 0 1.25rem; }
h1 { margin-bottom: 0.25rem; overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; padding-bottom: 0.25rem; border-bottom: 1px solid #ddd; }
nav a { margin-right: 1.25rem; white-space: nowrap; }
a { color: #0063a0; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.2rem 1.5rem; }
dt, small, figcaption, .aside { color: #595959; }
dd { margin: 0; overflow-wrap: anywhere; }
pre { background: #f6f6f6; padding: 1rem; overflow-x: auto; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.7rem; text-align: right; border-bottom: 1px solid #e8e8e8; }
td, tbody th { white-space: nowrap; }
thead th { vertical-align: bottom; border-bottom: 1px solid #1a1a1a; }
th.key { text-align: left; }
tbody th { font-weight: normal; }
th small { display: block; font-weight: normal; white-space: nowrap; }
.warning { background: #fff4e0; border-left: 4px solid #e69f00; padding: 0.5rem 1rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 520px), 1fr)); gap: 1.5rem; }
figure { margin: 0; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figure svg { max-width: 100%; height: auto; }
figcaption { font-size: 13px; padding-left: 12px; }
`;

function text(value: string | number): string {
  return printable(String(value)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function cell(interval: Interval | null | undefined, replications: number, paired: boolean): string {
  const shown = intervalText(interval, paired).replace(/^-(?=\d)/, '−');
  if (!interval) return `<td>${shown}</td>`;
  const clear = paired && interval.halfWidth !== null && Math.abs(interval.mean) > interval.halfWidth;
  const count = interval.count < replications ? ` <small>(n = ${interval.count})</small>` : '';
  return `<td>${clear ? `<b>${shown}</b>` : shown}${count}</td>`;
}

function table({ plan }: Findings, points: readonly PointFindings[], paired: boolean): string {
  const measures = measuresOf(plan);
  const titles = [
    ...plan.axes.map(({ key }) => `<th class="key" scope="col">${text(key).replaceAll('.', '.<wbr>')}</th>`),
    ...measures.map(
      ({ key, title, unit }) =>
        `<th scope="col" title="${key}">${text(title)} <small>${unit || '&nbsp;'}</small></th>`,
    ),
  ];
  const rows = points.slice(0, MOST_ROWS).map(({ labels, means, differences }) => {
    const cells = [
      ...labels.map((label) => `<th class="key" scope="row">${text(label)}</th>`),
      ...measures.map(({ key }) => cell((paired ? differences : means)?.[key], plan.seeds.length, paired)),
    ];
    return `<tr>${cells.join('')}</tr>`;
  });
  const more =
    points.length > MOST_ROWS ? `<p>These are the first ${MOST_ROWS} rows; summary.csv has all.</p>` : '';
  return `<div class="scroll"><table>\n<thead><tr>${titles.join('')}</tr></thead>\n<tbody>\n${rows.join('\n')}\n</tbody></table></div>${more}`;
}

function whatWasRun({ plan }: Findings): string {
  const { axes, points, seeds, notes } = plan;
  const [first] = points;
  const scenario = withoutPaths(first.scenario);
  const varies = (key: string): boolean =>
    axes.some((axis) => key === axis.key || key.startsWith(`${axis.key}.`));
  const files: Record<string, unknown> = {
    'movement.file': scenario.movement.file,
    'sites.file': scenario.sites.file,
  };
  const settings = first.overrides
    .filter(({ key }) => !varies(key))
    .map(({ key, value }) => `${key} = ${JSON.stringify(files[key] ?? value)}`);
  const modules = new Set(
    points.flatMap(({ module }) => (module ? `${module.name} (SHA-256 ${module.digest}…)` : [])),
  );
  const facts: [string, string | false][] = [
    ['Scenario', !varies('scenario') && scenario.name],
    ['Scheme', !axes.some((axis) => axis.comparesSchemes) && [...new Set(points.map(schemeOf))].join(', ')],
    ['Set', settings.join(', ')],
    ...axes.map(({ key, labels }): [string, string] => ['Varied', `${key}: ${labels.join(', ')}`]),
    [
      'Seeds',
      seeds.length === 1 ? String(seeds[0]) : `${seeds[0]} to ${seeds.at(-1)}, the same at every point`,
    ],
    ['Runs', String(points.length * seeds.length)],
    ['Own schemes', [...modules].join(', ')],
    ...notes.slice(0, MOST_FAILURES).map((note): [string, string] => ['Note', note]),
    ['Program', `pilotdrift ${VERSION}, study ${plan.id}`],
  ];
  const list = facts.flatMap(([term, fact]) => (fact ? `<dt>${term}</dt><dd>${text(fact)}</dd>` : []));
  const everyKey = stringify({
    ...scenario,
    assignment: { ...scenario.assignment, scheme: schemeOf(first) },
  });
  const steady = points.some((point) => schemeOf(point) === 'steady')
    ? '<p class="aside">steady needs the large-scale gains of neighbouring sites, which greedy-lap and spa do not.</p>'
    : '';
  return `<dl>\n${list.join('\n')}\n</dl>${steady}
<details><summary>Every setting of the first point</summary><pre>${everyKey.split('\n').map(text).join('\n')}</pre></details>`;
}

function failureList({ plan, failures }: Findings): string {
  const items = plan.points.flatMap(({ labels }, point) =>
    plan.seeds.flatMap((seed) => {
      const cause = failures.get(runKey({ point, seed }));
      return cause === undefined
        ? []
        : `<li>${text(`${pointText(plan.axes, labels)} seed ${seed}: ${cause}`)}</li>`;
    }),
  );
  return `<p class="warning">${items.length} of the runs failed, and are left out of every table and figure. runs.csv gives each cause.</p>
<ul>${items.slice(0, MOST_FAILURES).join('\n')}</ul>`;
}

export interface DrawnFigure extends StudyFigure {
  readonly svg: string;
}

function gallery(figures: readonly DrawnFigure[]): string {
  const items = figures.map(
    ({ name, caption, svg, wide }) =>
      `<figure${wide ? ' class="wide"' : ''}><div role="img" aria-label="${text(caption)}">${svg}</div>` +
      `<figcaption>${text(caption)}. <code>figures/${text(name)}</code></figcaption></figure>`,
  );
  return `<div class="figures">\n${items.join('\n')}\n</div>`;
}

export function studyPage(findings: Findings, figures: readonly DrawnFigure[]): string {
  const { plan, points, baseline, failures } = findings;
  const sections: [heading: string, body: string][] = [['What was run', whatWasRun(findings)]];
  if (failures.size > 0) sections.push(['Failed runs', failureList(findings)]);
  sections.push(['Means', table(findings, points, false)]);
  if (baseline !== null) {
    const others = points.filter(({ differences }) => differences);
    const how = `<p class="aside">Each run minus the run of ${text(baseline)} with the same seed and settings. Bold where the interval leaves out zero.</p>`;
    sections.push(['Paired differences', how + table(findings, others, true)]);
  }
  for (const heading of new Set(figures.map(({ section }) => section)))
    sections.push([heading, gallery(figures.filter(({ section }) => section === heading))]);
  const intervals =
    plan.seeds.length === 1
      ? `<p class="warning">These are single runs: ${NO_INTERVAL}.</p>`
      : `<p class="aside">Means over ${plan.seeds.length} seeds. Every ± and every bar is a 95% Student-t interval.</p>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${text(plan.name)}: a pilotdrift study</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${text(plan.name)}</h1>
${intervals}
<nav>${sections.map(([heading], i) => `<a href="#part-${i + 1}">${text(heading)}</a>`).join(' ')}</nav>
${sections.map(([heading, body], i) => `<h2 id="part-${i + 1}">${text(heading)}</h2>\n${body}`).join('\n')}
</body>
</html>
`;
}
