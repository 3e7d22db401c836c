import { join } from 'node:path';
import { expect, test } from 'vitest';
import { drawFigure } from '../../src/report/figure/save.js';
import { seriesStyles } from '../../src/report/figure/series.js';
import { presentationOf } from '../../src/report/presentation.js';
import { foundIn } from '../../src/report/study/found.js';
import { methodsOf } from '../../src/report/study/methods.js';
import { latexText } from '../../src/report/table/latex.js';
import { narrowed } from '../../src/study/sweep/findings.js';
import { tempFolder } from '../support/cli.js';
import { everyFigure, madeUpReport } from '../support/study.js';

const STUDY = `
set: { network.cells: 3, network.antennas: 48 }
replications: 3
vary: { network.pilots: [8, 16] }
cases:
  spa:
  steady:
  reuse 3: { assignment.scheme: random, network.pilot_reuse: 3 }
`;

const measuresAt = ([name, pilots], seed) => ({
  cell_se_mean: 10 * seed + pilots + { spa: 0, steady: 2 + seed / 100, 'reuse 3': seed - 2 }[name],
  user_se_p5: seed === 1 ? 0.9 : 0,
  sinr_db_p5: seed === 1 ? 0.9 : 0,
  unserved_fraction: seed === 1 ? 0.1 : 1,
  churn_per_user_s: 1,
});

function figureOf(report, name) {
  return everyFigure(report).find((figure) => figure.name === name);
}

test("a bar stays within its measure's range", async () => {
  const report = await madeUpReport(STUDY, measuresAt);
  const [se, sinr, share] = ['user_se_p5', 'sinr_db_p5', 'unserved_fraction'].map(
    (key) => figureOf(report, `${key}-by-network.pilots`).spec.data.values[0],
  );
  // 0.3 ± 4.303 × 0.3
  expect([se.low, share.low, share.high]).toEqual([0, 0, 1]);
  expect(se.high).toBeCloseTo(1.591, 3);
  expect(sinr.low).toBeCloseTo(-0.991, 3);
});

test('pilots under different reuse are drawn against τp, and a label reaches the figure', async () => {
  const report = await madeUpReport(STUDY, measuresAt, { label: ['reuse 3=Static = 3'] });
  const rows = figureOf(report, 'cell_se_mean-by-network.pilots').spec.data.values;
  expect(rows.filter(({ series }) => series === 'Static = 3').map(({ x }) => x)).toEqual([24, 48]);
});

test('the findings call a scheme higher only where its paired interval says so', async () => {
  const [{ text }] = foundIn(await madeUpReport(STUDY.replace('[8, 16]', '[16]'), measuresAt));
  expect(text).toMatch(/Against spa: higher for steady \(× 1\.056 [^)]*\); not told apart for reuse 3/);
});

test("the methods have the study's own settings, and say where a sentence holds", async () => {
  const methods = methodsOf(await madeUpReport(STUDY, measuresAt));
  expect(methods).toContain('M = 48 antennas, and pilots take τp = 8, 16, 24 or 48 of');
  expect(methods).toContain('For steady, the objective is');
  expect(methods).toContain('The case “reuse 3” runs random with network.pilot_reuse = 3.');
  expect(methods).not.toMatch(/undefined|null|[{}]/);
});

test.each([
  [
    'network.pilot_plan: [{ pilots: 8, reuse: 1 }, { pilots: 4, reuse: 3 }]',
    /τp = 20 of.*8 at reuse 1 plus 4 at reuse 3/,
    /reuse factor of/,
  ],
  [
    'radio.path_loss: { model: uma, line_of_sight: soft }',
    /UMa.*absence is soft.*between sites is 0\. /,
    /an exponent|σ/,
  ],
  ['handover.filter_coefficient: 4', /layer-3 filter with k = 4/, /line of sight/],
  ['assignment.admission: random', /takes a random free pilot/, /least contaminated/],
  ['assignment.scheme: random', /keeps its pilot.*takes a random free pilot/, /re-run|least contaminated/],
  [
    'radio.channel: { model: local-scattering, angular_spread_deg: 7 }',
    /angular spread of 7°/,
    /uncorrelated/,
  ],
  ['radio.processing: m-mmse', /multicell MMSE.*instantaneous/, /the use-and-then-forget bound/],
])('the methods follow %s', async (setting, said, unsaid) => {
  const methods = methodsOf(
    await madeUpReport(`set: { network.cells: 3, ${setting} }`, () => ({ cell_se_mean: 1 })),
  );
  expect(methods).toMatch(said);
  expect(methods).not.toMatch(unsaid);
});

test('a case that does not vary the key is a level line with its interval', async () => {
  const study =
    'set: { network.cells: 3 }\nreplications: 3\ncases: { spa: , steady: { vary: { assignment.steady.bonus: [0.1, 0.2] } } }';
  const report = await madeUpReport(study, (_, seed) => ({ cell_se_mean: seed }));
  const { svg } = await drawFigure(figureOf(report, 'cell_se_mean-by-assignment.steady.bonus').spec, 'ieee');
  expect(svg.match(/<line [^>]*x2="0"[^>]*stroke="#(d55e00|009e73)"/g)).toHaveLength(3);
});

test('conditions that change one at a time are never crossed, and the fixed case stands at its own value', async () => {
  const study = `
set: { network.cells: 3 }
cases:
  usual: {}
  hysteresis: { vary: { handover.hysteresis_db: [0, 6] } }
  speed: { vary: { users.mobility.speed_kmh: [3, 120] } }`;
  const report = await madeUpReport(study, () => ({ cell_se_mean: 1, churn_per_user_s: 1 }));
  const column = (name, field) => [
    ...new Set(figureOf(report, name).spec.data.values.map((row) => row[field])),
  ];
  const names = ['usual', 'hysteresis: 0 dB', 'hysteresis: 6 dB', 'speed: 3 km/h', 'speed: 120 km/h'];
  expect(column('cell_se_mean-by-case', 'x')).toEqual(names);
  expect([column('se-distribution', 'series'), column('se-distribution', 'panel')]).toEqual([names, ['']]);
  expect(column('cell_se_mean-by-handover.hysteresis_db', 'x')).toEqual([3, 0, 6]);
});

test('a point without contamination is on no frontier, and wins at no price', async () => {
  const study = 'set: { network.cells: 3 }\ncases: { keep: , bound: { radio.contamination: false } }';
  const report = await madeUpReport(study, ([name]) => ({
    cell_se_mean: name === 'bound' ? 9 : 5,
    churn_per_user_s: 1,
  }));
  expect(figureOf(report, 'cell_se_mean-by-churn').spec.data.values.map(({ frontier }) => frontier)).toEqual([
    '',
    null,
  ]);
  expect(foundIn(report).at(-1).text).toBe('keep when a switch is free.');
  expect(methodsOf(report)).toContain('For bound, each user is treated as alone on its pilot');
});

test('a narrowed report keeps the baseline, its pairs and its own failures', async () => {
  const whole = {
    ...(await madeUpReport(STUDY, measuresAt)),
    failures: { '2-1': 'of steady', '5-3': 'of reuse 3' },
  };
  const report = narrowed(whole, ['reuse 3']);
  const rows = (each) => figureOf(each, 'cell_se_mean-ratio-by-case').spec.data.values;
  expect(rows(report)).toEqual(rows(whole).filter(({ x }) => x !== 'steady'));
  expect(report.failures).toEqual({ '3-3': 'of reuse 3' });
  expect(methodsOf(report)).not.toContain('steady');
});

test('the methods claim no wrap-around or site distance that a movement file overrules', async () => {
  const file = join(tempFolder({ 'walk.csv': 'time,id,x,y\n0,a,0,0\n4,a,9000,0\n' }), 'walk.csv');
  const methods = methodsOf(
    await madeUpReport(JSON.stringify({ set: { 'movement.file': file } }), () => ({ cell_se_mean: 1 })),
  );
  expect(methods).toMatch(/or as much further as covers it, without wrap-around.*recorded in walk.csv/);
  expect(methods).not.toContain('with wrap-around');
});

test('a tick reads as the value that was run', async () => {
  const study = 'set: { network.cells: 3 }\nvary: { handover.hysteresis_db: [0, 1.5, 4.25, 9] }';
  const { spec } = figureOf(
    await madeUpReport(study, () => ({ cell_se_mean: 20 })),
    'cell_se_mean-by-handover.hysteresis_db',
  );
  const texts = (await drawFigure(spec, 'ieee')).svg.match(/[^>]+(?=<\/text>)/g);
  expect(texts.slice(0, 4)).toEqual(['0', '1.5', '4.25', '9']);
});

test('an ieee figure has the width of a column, text of 9 pt and an embedded font', async () => {
  const { spec } = figureOf(await madeUpReport(STUDY, measuresAt, { style: 'ieee' }), 'se-distribution');
  const { svg, pdf: bytes } = await drawFigure({ ...spec, title: 'A title' }, 'ieee');
  expect(new Set(svg.match(/font-size="[^"]*"/g))).toEqual(new Set(['font-size="9px"']));
  expect(svg).not.toContain('A title');
  const pdf = Buffer.from(bytes).toString('latin1');
  expect(pdf).toMatch(/\/MediaBox \[0 0 251 /);
  expect(pdf).toMatch(/Tinos[^]*\/FontFile2/);
  expect(pdf).not.toMatch(/\/Subtype \/Image|Helvetica/);
});

test('sixteen series differ in marker and in dash, and a scheme keeps its style in any company', () => {
  const styles = seriesStyles([...Array.from({ length: 15 }, (_, i) => `case ${i}`), 'spa']);
  for (const part of ['marker', 'dash'])
    expect(new Set(styles.map((style) => String(style[part]))).size).toBe(16);
  expect(styles.at(-1)).toEqual(seriesStyles(['spa'])[0]);
});

test.each([
  ['spa', /expected NAME=TEXT/],
  ['sap=SPA', /The names here are: spa, steady/],
  ['spa= ', /no text/],
  ['spa=steady', /both read "steady"/],
])('--label %j is refused', (label, cause) => {
  expect(() => presentationOf({ label: [label] }, [['spa', 'steady']])).toThrow(cause);
});

test.each([
  ['a_b & 5% #1 $x {y}', 'a\\_b \\& 5\\% \\#1 \\$x \\{y\\}'],
  ['\\input ~^', '\\textbackslash{}input \\textasciitilde{}\\textasciicircum{}'],
  ['[1] --x <é>', "{[}1] -{}-x $<$\\'{e}$>$"],
  ['τω 中\n', '$\\tau$$\\omega$ {[}U+4E2D]?'],
])('%j stays text in LaTeX', (text, escaped) => {
  expect(latexText(text)).toBe(escaped);
});
