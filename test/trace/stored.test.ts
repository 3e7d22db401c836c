import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { bundledNames, TRACES, packagePath } from '../../src/core/package.js';
import { readTrace, summarize } from '../../src/index.js';
import { pilotdrift } from '../support/cli.js';

// If this fails after a change to the model, run `npm run traces`.
test.each(bundledNames(TRACES))('the bundled trace %s verifies', (name) => {
  expect(pilotdrift(['replay', name, '--verify'])).toMatchObject({ status: 0, stderr: '' });
});

// The files in this folder are what each release wrote. Never make them again.
test.each([1, 2, 3])('a trace of format version %i opens whole', async (version) => {
  const file = packagePath(`test/fixtures/stored/trace-v${version}.mcap`);
  const stored = (name) =>
    readFileSync(packagePath(`test/fixtures/stored/trace-v${version}.${name}`), 'utf8');
  expect(await lastValueFrom(readTrace(file).pipe(summarize()))).toMatchObject(JSON.parse(stored('json')));
  for (const table of ['users', 'events'])
    expect(
      parse(pilotdrift(['export', file, '--table', table]).stdout, { columns: true, bom: true }),
    ).toMatchObject(parse(stored(`${table}.csv`), { columns: true, bom: true }));
  expect(JSON.parse(pilotdrift(['replay', file, '--scheme', 'steady', '--json']).stdout).users).toBe(6);
});
