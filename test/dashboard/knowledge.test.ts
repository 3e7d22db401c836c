import { firstValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { builtInScheme } from '../../src/schemes/built-in.js';
import { makeInspector } from '../../src/simulation/inspector.js';
import { AskedGains } from '../../src/simulation/own-scheme-gains.js';
import { dashboardOf } from '../support/dashboard.js';
import { runOf, worldOf } from '../support/run.js';

test('with 24 pilots, the re-run page keeps each changed user and its new pilot in view, beside the truth', async () => {
  const assignment = { scheme: 'steady', knowledge: { level: 'shared' } };
  const dashboard = await dashboardOf(
    worldOf({ network: { cells: 3, pilots: 24 }, 'users.per_cell': 20, assignment }),
    20,
  );
  expect(dashboard.screen()).toMatch(/shared \d+\.\d kbit\/s/);
  await dashboard.press('w r Right');
  const { users } = dashboard.session.cursor.state.explained.rerun;
  const moved = users.filter(({ pilot, fromPilot }) => pilot !== fromPilot);
  const screen = dashboard.screen();
  expect(moved.length).toBeGreaterThan(0);
  expect(screen).toMatch(/contam\.[^]*true[^]*total[^]*of 24 pilots/);
  for (const { user, pilot } of moved) {
    expect(screen).toContain(` p${pilot} `);
    expect(screen).toMatch(new RegExp(`^│.${user} .*\\[`, 'm'));
  }
});

test("a user's own scheme has the fresh gains of the built-in one that it copies, and a failing one has none", async () => {
  const { world, frames } = runOf({ duration_s: 1, 'network.cells': 3 });
  const frame = frames.at(-1);
  const gainsOf = async (assign) => {
    const gains = new AskedGains(world, async () => ({ name: 'mine', custom: true, assign }));
    const read = () => [0, 1, 2].map((cell) => gains.gainSe(frame, [], cell));
    expect(read()).toEqual([null, null, null]);
    await firstValueFrom(gains.answered$);
    return read();
  };
  const builtIn = [0, 1, 2].map((cell) => makeInspector(world)(frame, []).freshGainSe(cell, 'spa'));
  expect(await gainsOf(async (site) => builtInScheme('spa').assign(site))).toEqual(builtIn);
  expect(await gainsOf(() => Promise.reject(new Error('no')))).toEqual([null, null, null]);
});
