/** report.html: one file, with no script and nothing to fetch. */
import { VERSION } from '../../core/package.js';
import { NO_INTERVAL } from '../../study/sweep/findings.js';
import { runKey } from '../../study/sweep/plan.js';
import { pointText } from '../../study/sweep/points.js';
import { differing } from '../../study/sweep/settings.js';
import { htmlTable, htmlText as text } from '../table/html.js';
import type { Table } from '../table/table.js';
import type { FigureSection } from './figures.js';
import { foundIn } from './found.js';
import { methodsOf } from './methods.js';
import type { Report } from './names.js';
import type { StudyFigure } from './plot.js';

const MOST_LISTED = 50;

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 1240px; margin: 2rem auto; padding: 0 1.25rem; }
h1 { margin-bottom: 0.25rem; overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; padding-bottom: 0.25rem; border-bottom: 1px solid #ddd; }
nav a { margin-right: 1.25rem; white-space: nowrap; }
h3 { margin: 2rem 0 0; font-size: 1rem; }
h3 + p { margin: 0 0 0.5rem; font-size: 13px; }
p, li { max-width: 62rem; overflow-wrap: anywhere; }
li { margin-bottom: 0.4rem; }
a { color: #0063a0; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.2rem 1.5rem; }
dt, small, figcaption, .aside { color: #595959; }
dd { margin: 0; overflow-wrap: anywhere; }
pre { background: #f6f6f6; padding: 1rem; white-space: pre-wrap; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.7rem; text-align: right; border-bottom: 1px solid #e8e8e8; }
thead th { vertical-align: bottom; border-bottom: 1px solid #1a1a1a; }
th.key { text-align: left; overflow-wrap: anywhere; }
tbody th { font-weight: normal; }
th small { display: block; font-weight: normal; }
.warning { background: #fff4e0; border-left: 4px solid #e69f00; padding: 0.5rem 1rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 520px), 1fr)); gap: 1.5rem; grid-auto-flow: dense; }
figure { margin: 0; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figure svg { max-width: 100%; height: auto; }
.ieee figure svg { width: 502px; }
.ieee figure.wide { grid-column: auto; }
@media (max-width: 700px) { table { font-size: 11px; } th, td { padding: 0.2rem; overflow-wrap: anywhere; } }
figcaption { overflow-wrap: anywhere; font-size: 13px; padding-left: 12px; }
`;

function whatWasRun({ axes, points, seeds, set, modules, notes, program }: Report): string {
  const [{ settings }] = points;
  const setting = (key: string): string => `${key} = ${JSON.stringify(settings[key])}`;
  const shared = (key: string): boolean =>
    key in settings && points.every((point) => !(key in differing({ [key]: settings[key] }, point.settings)));
  const facts: [string, string | false][] = [
    ['Scenario', shared('name') && String(settings.name)],
    ['Scheme', !axes.some((axis) => axis.comparesSchemes) && points[0].scheme],
    [
      'Set',
      set
        .filter((key) => key in settings)
        .map((key) => setting(key) + (shared(key) ? '' : ' (at the first point)'))
        .join(', '),
    ],
    ...axes.map(({ key, labels }): [string, string] => ['Varied', `${key}: ${labels.join(', ')}`]),
    [
      'Seeds',
      seeds.length === 1 ? String(seeds[0]) : `${seeds[0]} to ${seeds.at(-1)}, the same at every point`,
    ],
    ['Runs', String(points.length * seeds.length)],
    ['Own schemes', modules.join(', ')],
    ...notes.slice(0, MOST_LISTED).map((note): [string, string] => ['Note', note]),
    ['Program', `pilotdrift ${program}${program === VERSION ? '' : `; this report is by ${VERSION}`}`],
  ];
  const list = facts.flatMap(([term, fact]) => (fact ? `<dt>${term}</dt><dd>${text(fact)}</dd>` : []));
  const steady = points.some(({ scheme }) => scheme === 'steady')
    ? '<p class="aside">steady needs the large-scale gains of neighbouring sites, which greedy-lap and spa do not.</p>'
    : '';
  const rest = Object.keys(settings)
    .filter((key) => !set.includes(key))
    .sort();
  const details = `<details><summary>The other settings of the first point</summary><pre>${rest.map((key) => text(setting(key))).join('\n')}</pre></details>`;
  return `<dl>\n${list.join('\n')}\n</dl>${steady}\n${rest.length > 0 ? details : ''}`;
}

function failureList({ axes, points, seeds, failures }: Report): string[] {
  const keys = axes.map(({ key }) => key);
  return points.flatMap(({ labels, results }, point) =>
    seeds.flatMap((seed, i) => {
      const cause = failures[runKey({ point, seed })];
      return results[i] || cause === undefined
        ? []
        : `<li>${text(`${pointText(keys, labels)} seed ${seed}: ${cause}`)}</li>`;
    }),
  );
}

export interface PageContent {
  readonly figures: { readonly main: readonly StudyFigure[]; readonly others: readonly FigureSection[] };
  readonly svgs: ReadonlyMap<StudyFigure, string>;
  readonly tables: { readonly main: readonly Table[]; readonly others: readonly Table[] };
  readonly notes: readonly string[];
}

export function studyPage(report: Report, { figures, svgs, tables, notes }: PageContent): string {
  const { name, seeds } = report;
  const gallery = (some: readonly StudyFigure[]): string => {
    const items = some.map(
      (figure) =>
        `<figure${figure.wide ? ' class="wide"' : ''}><div role="img" aria-label="${text(figure.caption)}">${svgs.get(figure)}</div>` +
        `<figcaption>${text(figure.caption)}. <code>figures/${text(figure.name)}</code></figcaption></figure>`,
    );
    return items.length === 0 ? '' : `<div class="figures">\n${items.join('\n')}\n</div>`;
  };
  const found = foundIn(report).map(
    (each) =>
      `<li><b>${text(each.topic)}.</b> ${text(each.text).replace(/ ± |× /g, (sign) => sign.replaceAll(' ', '&nbsp;'))}</li>`,
  );
  const failed = failureList(report);
  const all: [heading: string, body: string][] = [
    ['What was found', `<ul>\n${found.join('\n')}\n</ul>\n${gallery(figures.main)}`],
    ['Tables', tables.main.map(htmlTable).join('\n')],
    ['Every measure', tables.others.map(htmlTable).join('\n')],
    ...figures.others.map((part): [string, string] => [part.heading, gallery(part.figures)]),
    ['Failed runs', failed.length > 0 ? `<ul>${failed.slice(0, MOST_LISTED).join('\n')}</ul>` : ''],
    ['What was run', whatWasRun(report)],
    ['Methods', `<p>${text(methodsOf(report))}</p>`],
  ];
  const sections = all.filter(([, body]) => body !== '');
  const warnings = [
    ...(failed.length > 0
      ? [
          `${failed.length} of the runs failed, and are left out of every table and figure. runs.csv gives each cause`,
        ]
      : []),
    ...notes,
  ];
  const intervals =
    seeds.length === 1
      ? `<p class="warning">These are single runs: ${NO_INTERVAL}.</p>`
      : `<p class="aside">Means over ${seeds.length} seeds. Every ± and every bar is a 95% interval. Markers that share an x are set slightly apart.</p>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${text(name)}: a pilotdrift study</title>
<style>${STYLE}</style>
</head>
<body class="${report.style}">
<h1>${text(name)}</h1>
${intervals}
${warnings.map((warning) => `<p class="warning">${text(warning[0].toUpperCase() + warning.slice(1))}.</p>`).join('\n')}
<nav>${sections.map(([heading], i) => `<a href="#part-${i + 1}">${text(heading)}</a>`).join(' ')}</nav>
${sections.map(([heading, body], i) => `<h2 id="part-${i + 1}">${text(heading)}</h2>\n${body}`).join('\n')}
</body>
</html>
`;
}
