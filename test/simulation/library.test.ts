import { filter, firstValueFrom, lastValueFrom, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { InputError, simulate, summarize } from '../../src/index.js';
import { pilotdrift } from '../support/cli.js';

test('simulate is cold: each subscription gets the whole run, header first, in time order', async () => {
  const run = simulate({ duration_s: 0.25 }).pipe(toArray());
  const [first, second] = await Promise.all([lastValueFrom(run), lastValueFrom(run)]);
  expect(JSON.stringify(first)).toBe(JSON.stringify(second));
  expect(first[0].type).toBe('header');
  expect(first.filter((record) => record.type === 'frame').map((frame) => frame.block)).toEqual([
    0, 100, 200, 250,
  ]);
  const blocks = first.slice(1).map((record: any) => record.block);
  expect(blocks).toEqual(blocks.toSorted((a, b) => a - b));
});

test('unsubscribing stops the run', async () => {
  let calls = 0;
  const scheme = (site) => (calls++, site.users.map((user) => user.pilot));
  await lastValueFrom(
    simulate({ duration_s: 1e6 }, { scheme }).pipe(
      filter((record) => record.type === 'frame'),
      take(6),
    ),
  );
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(calls).toBe(19);
});

test('errors come through the stream', async () => {
  await expect(firstValueFrom(simulate({ seed: -1 }))).rejects.toThrow(InputError);
  await expect(lastValueFrom(simulate({}, { scheme: () => [] }))).rejects.toThrow(
    /failed at site \d+, 0\.05 s/,
  );
});

test('summarize gives what the command prints', async () => {
  const summary = await lastValueFrom(simulate({ duration_s: 3 }).pipe(summarize()));
  expect(summary).toEqual(JSON.parse(pilotdrift(['--duration', '3', '--json']).stdout));
});
