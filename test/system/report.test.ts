import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { pilotdrift, tempFolder } from '../support/cli.js';
import { storedStudy } from '../support/study.js';

const MARKUP = '</title><script>console.error(1)</script><img src=x>&amp;';

test('the report draws its figures in a browser, with no error and no request, and names stay text', async () => {
  const study = {
    name: MARKUP,
    set: { duration_s: 2 },
    replications: 2,
    vary: { 'assignment.scheme': ['spa', 'steady'], 'network.antennas': [32, 64], name: [MARKUP] },
  };
  const cwd = tempFolder({ 'study.json': JSON.stringify(study) });
  expect(pilotdrift(['study', 'study.json', '--out', 'out', '--all'], { cwd }).status).toBe(0);

  const browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  const [problems, requests] = [[], []];
  page.on('console', (message) => problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('request', (request) => requests.push(request.url()));
  const address = pathToFileURL(join(cwd, 'out/report.html')).href;
  await page.goto(address);

  const figures = await page.$$eval('figure svg', (all) =>
    all.map((svg) => ({
      width: svg.getBoundingClientRect().width,
      marks: [...svg.querySelectorAll('.role-mark path')].filter(
        (mark) => mark.getBoundingClientRect().width > 0,
      ).length,
      titles: svg.querySelectorAll('.role-axis-title text').length,
    })),
  );
  expect(figures).toHaveLength(
    readdirSync(join(cwd, 'out/figures')).filter((file) => file.endsWith('.png')).length,
  );
  expect(figures.length).toBeGreaterThan(28);
  expect(figures.filter(({ width, marks, titles }) => width < 200 || marks < 2 || titles < 1)).toEqual([]);
  expect(await page.textContent('h1')).toBe(MARKUP);
  expect(await page.locator('script, img').count()).toBe(0);
  const headings = await page.locator('h2').allTextContents();
  expect([headings[0], headings[1], headings.at(-1)]).toEqual(['What was found', 'Tables', 'Methods']);
  for (const width of [1280, 800]) {
    await page.setViewportSize({ width, height: 800 });
    const edges = await page.$$eval('table', (all) =>
      all.map((table) => table.getBoundingClientRect().right),
    );
    expect(Math.max(...edges)).toBeLessThan(width);
  }
  expect([problems, requests]).toEqual([[], [address]]);
});

test("the first release's folder gives its report with no run repeated", () => {
  const out = storedStudy('study-v1-page');
  const read = (...names) => names.map((name) => readFileSync(join(out, name), 'utf8'));
  const kept = ['study.json', 'runs.csv', 'summary.csv', `runs/${readdirSync(join(out, 'runs'))[0]}`];
  const before = read(...kept);
  expect(pilotdrift(['report', out])).toMatchObject({ status: 0 });
  expect(read(...kept)).toEqual(before);
  expect(read('report.html')[0].match(/network.antennas = \d+/g)).toEqual(['network.antennas = 64']);
  for (const file of ['figures/se-distribution.pdf', 'tables/summary.tex'])
    expect(existsSync(join(out, file))).toBe(true);
});

test("a swept parameter of a one-file scheme reaches its runs, and is a figure's numeric axis", () => {
  const cwd = tempFolder({
    's.yaml':
      'set: { duration_s: 4, network.cells: 3 }\nreplications: 2\nvary: { assignment.parameters.step: [0, 1, 4] }',
    'mine.mjs': `export const parameters = { step: 0 };
      export default ({ users, pilots, parameters }) => users.map(({ pilot }) => (pilot + parameters.step) % pilots.length);`,
  });
  expect(
    pilotdrift(['study', 's.yaml', '--out', 'out', '--scheme', './mine.mjs', '--all'], { cwd }).status,
  ).toBe(0);
  const figure = (ending) =>
    readFileSync(
      join(cwd, `out/figures/reassignments_per_user_s-by-assignment.parameters.step.${ending}`),
      'utf8',
    );
  const rows = JSON.parse(figure('vl.json')).data.values;
  expect(rows.map(({ x, mean }) => [x, mean > 1])).toEqual([
    [0, false],
    [1, true],
    [4, true],
  ]);
  expect(figure('svg')).toMatch(/X-axis titled 'step' for a linear scale/);
});

test('report needs none of the files that a study read, and leaves files that it did not write', () => {
  const inputs = {
    's.yaml': 'scenario: ./mine.yaml\nreplications: 2\ncases: { spa: , ./mine.mjs: }',
    'mine.yaml': 'movement: walk.csv\nnetwork: { cells: 3, wrap_around: false }',
    'walk.csv': 'time,id,x,y\n0,a,0,0\n4,a,90,0\n0,b,0,50\n4,b,0,150\n',
    'mine.mjs': 'export default (site) => site.users.map((_, i) => i);',
  };
  const cwd = tempFolder(inputs);
  expect(pilotdrift(['study', 's.yaml', '--out', 'out', '--scheme', './mine.mjs'], { cwd })).toMatchObject({
    status: 0,
  });
  const made = ['runs.csv', 'report.html', 'figures/se-distribution.pdf', 'tables/ratios.tex'].map((name) =>
    join(cwd, 'out', name),
  );
  const before = made.map((file) => readFileSync(file, 'latin1'));
  for (const file of [...Object.keys(inputs).map((name) => join(cwd, name)), ...made]) rmSync(file);
  writeFileSync(join(cwd, 'out/figures/mine.pdf'), '');
  expect(pilotdrift(['report', 'out'], { cwd }).status).toBe(0);
  expect(made.map((file) => readFileSync(file, 'latin1'))).toEqual(before);
  expect(existsSync(join(cwd, 'out/figures/mine.pdf'))).toBe(true);
});
