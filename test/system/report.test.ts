import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { pilotdrift, tempFolder } from '../support/cli.js';

const MARKUP = '</title><script>console.error(1)</script><img src=x>&amp;';

test('the report draws its figures in a browser, with no error and no request, and names stay text', async () => {
  const study = {
    name: MARKUP,
    set: { duration_s: 2 },
    replications: 2,
    vary: { 'assignment.scheme': ['spa', 'steady'], 'network.antennas': [32, 64], name: [MARKUP] },
  };
  const cwd = tempFolder({ 'study.json': JSON.stringify(study) });
  expect(pilotdrift(['study', 'study.json', '--out', 'out'], { cwd }).status).toBe(0);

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
  expect([problems, requests]).toEqual([[], [address]]);
});
