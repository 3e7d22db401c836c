/** A trace stores no gains. This checks that the ones computed from its scenario are the ones that it ran with. */
import type { Frame } from '../core/records.js';
import { Environment } from '../environment/environment.js';
import type { World } from '../environment/world.js';
import { PilotState } from '../pilots/state.js';
import { sinrModelOf } from './sinr-setup.js';

/** Far above rounding, and below anything that would show in a result. */
const TOLERANCE_DB = 0.01;

/**
 * Whether the world's users, on the frame's pilots, have the frame's cells and SINRs. No scheme runs, so it also works for
 * a user's own. No live change may come before the frame.
 */
export function reproduces(world: World, frame: Frame): boolean {
  const { clock, radio, users, events$ } = new Environment(world);
  const state = new PilotState(world, radio);
  const processes = events$.subscribe();
  void clock.runThrough(frame.block);
  processes.unsubscribe();
  const indices = Array.from(users.present);
  if (indices.length !== frame.user.length || indices.some((i, row) => radio.cell[i] !== frame.cell[row]))
    return false;
  // A large network counts its distant users at each update of the gains, and the first comes before anyone has a pilot.
  state.rebuild();
  indices.forEach((i, row) => frame.pilot[row] >= 0 && state.assign(i, frame.pilot[row], frame.block));
  if (frame.block > 0) state.rebuild();
  const model = sinrModelOf(world, radio, state);
  // A Monte Carlo frame shows its last draw, which can be repeated only if it fell on the frame itself. Under the plain
  // kernel, releases differ in their draws though not in their gains.
  const plain = world.scenario.radio.kernel === 'plain';
  if (model.sampleBlocks && (plain || frame.block % model.sampleBlocks !== 0)) return true;
  model.sample?.(frame.block);
  const sinrDb = new Float32Array(radio.cell.length);
  model.measure(frame.block, sinrDb, sinrDb.slice());
  return indices.every((i, row) => Math.abs(sinrDb[i] - frame.sinrDb[row]) <= TOLERANCE_DB);
}
