import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkedWorld } from '../../src/cli/runs/trace-input.js';
import { packagePath } from '../../src/core/package.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { tickDifference } from '../../src/trace/difference.js';
import { createRecorder } from '../../src/trace/recorder.js';
import { openTrace } from '../../src/trace/recording.js';
import { pilotdrift, tempFolder } from '../support/cli.js';
import { movementOf, worldOf } from '../support/run.js';

const SMALL = { 'network.cells': 3, 'users.per_cell': 3, duration_s: 0.5 };

/** A trace of one run under the header of another, as if the model had changed since. */
async function traceOf(world, claimed = world) {
  const file = join(tempFolder(), 'run.mcap');
  const recorder = createRecorder(file, new Simulation(claimed).header);
  for await (const part of new Simulation(world).parts()) await recorder.write(part);
  await recorder.close();
  return file;
}

async function accepts(file) {
  const recording = openTrace(file);
  try {
    return Boolean(checkedWorld(recording, file));
  } catch (error) {
    return error.message;
  } finally {
    await recording.close();
  }
}

test.each(['v1', 'v1-uma', 'v2-umi', 'v2-scattering', 'v2-monte-carlo'])(
  'the gains of the stored trace %s reproduce its frames',
  async (name) => {
    expect(await accepts(packagePath(`test/fixtures/stored/trace-${name}.mcap`))).toBe(true);
  },
);

test('gains are checked on the first frame that has users', async () => {
  const late = movementOf([
    [
      [0.25, 60, 5],
      [0.5, 70, 5],
    ],
  ]);
  const [world, other] = [3.76, 3.77].map((exponent) =>
    worldOf({ duration_s: 0.5, 'radio.path_loss.exponent': exponent }, { movement: late, sites: null }),
  );
  expect(await accepts(await traceOf(world))).toBe(true);
  expect(await accepts(await traceOf(world, other))).toMatch(/do not give the SINRs/);
});

test('other gains are never shown, and the records still are', { tags: 'slow' }, async () => {
  const file = await traceOf(worldOf(SMALL), worldOf({ ...SMALL, 'radio.shadowing.sigma_db': 7.9 }));
  for (const command of [
    ['export', '--table', 'links'],
    ['replay', '--scheme', 'spa', '--json'],
  ])
    expect(pilotdrift([...command, file])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/do not give the SINRs/),
    });
  const users = pilotdrift(['export', file, '--table', 'users']);
  expect(users.stderr).toMatch(/gain_db and power_dbm are left empty/);
  expect(users.stdout.split('\n')[1]).toMatch(/\d,,,/);
});

test('verification allows a float its last places, and no more', () => {
  const simulation = new Simulation(worldOf(SMALL));
  const tick = simulation.advance();
  const scaled = (factor) => ({
    events: tick.events,
    frame: tick.frame.update('se', (se) => se.map((each) => each * factor)),
  });
  expect(tickDifference(simulation.header, tick, scaled(1 + 3e-7))).toBeNull();
  expect(tickDifference(simulation.header, tick, scaled(1 + 3e-6))).toMatch(/in se of user/);
});
