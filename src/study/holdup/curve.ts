/** Chooses a window and a resolution that suit the movement, and measures the hold-up curve on them. */
import { toSeconds } from '../../core/units.js';
import { shadowingOf } from '../../environment/radio-setup.js';
import { typicalSpeedMps } from '../../environment/typical-speed.js';
import { blocksOf, type World } from '../../environment/world.js';
import { estimate, type Estimate } from './half-life.js';
import { sampleBatches, timetableOf, type Grid, type Sampling } from './starts.js';

export interface Curve {
  readonly grid: Grid;
  /** The window is as long as the run allows. */
  readonly longest: boolean;
  readonly starts: number;
  readonly batches: number;
  /** Null if no user was there at any start. */
  readonly estimate: Estimate | null;
}

const STEPS = 50;
/** A half-life of fewer steps is measured again on a finer grid. */
const LEAST_HALF_LIFE_STEPS = 3;
const ZOOM = 4;
const STILL_WINDOW_S = 10;

/** About as many cell-starts for any network: enough to give `city` its half-life to a tenth. */
export function usualStarts({ layout }: World): number {
  return Math.min(600, Math.max(8, Math.round(4560 / layout.cells)));
}

/** The nearest of 1, 2, 2.5, 5, 10, 20, ... */
export function roundNumber(value: number): number {
  const decade = Number(`1e${Math.floor(Math.log10(value))}`);
  const miss = (factor: number): number => Math.abs(Math.log((factor * decade) / value));
  return decade * [1, 2, 2.5, 5, 10].reduce((best, factor) => (miss(factor) < miss(best) ? factor : best));
}

/** The time in which users cross about one decorrelation distance of the shadowing, which is what ages an assignment. */
export function memorySOf({ scenario, imported }: World): number {
  const speedMps = typicalSpeedMps(scenario, imported.movement);
  if (speedMps === 0) return STILL_WINDOW_S;
  return STEPS * roundNumber(shadowingOf(scenario, 'nlos').decorrelationM / speedMps / STEPS);
}

/** Frames may come closer together than the run's own, but not closer than a step that the user has set. */
function leastFrameBlocks({ scenario, frameBlocks, hasAutomaticStep }: World): number {
  if (scenario.radio.frame_ms === null) return frameBlocks;
  return hasAutomaticStep
    ? 1
    : Math.min(frameBlocks, blocksOf(scenario, Number(scenario.radio.fading_update_ms)));
}

/** A window is cut to the measured part of the run. */
function gridFor(world: World, windowS: number): Pick<Curve, 'grid' | 'longest'> {
  const measuredBlocks = world.durationBlocks - world.warmupBlocks;
  const windowBlocks = Math.min(measuredBlocks, blocksOf(world.scenario, 1000 * windowS));
  const wantedBlocks = Math.max(leastFrameBlocks(world), Math.ceil(windowBlocks / STEPS));
  const frameBlocks = Math.min(world.frameBlocks, wantedBlocks);
  const stepBlocks = frameBlocks * Math.round(wantedBlocks / frameBlocks);
  const steps = Math.max(1, Math.floor(windowBlocks / stepBlocks));
  return { grid: { frameBlocks, stepBlocks, steps }, longest: windowBlocks === measuredBlocks };
}

/** Yields each window that it wants measured, is given its curve, and returns the curve to report. */
type WindowSearch = Generator<number, Curve, Curve>;

export function* fixedWindow(windowS: number): WindowSearch {
  return yield windowS;
}

/** Widens the window until the curve halves within it, or narrows it until the fall is resolved. */
export function* fittedWindow(world: World): WindowSearch {
  const windowS = ({ grid }: Curve): number =>
    toSeconds(grid.steps * grid.stepBlocks, world.scenario.radio.block_ms);
  let curve = yield memorySOf(world);
  // Users of a file may come and go without moving.
  const changes = world.imported.movement !== null || typicalSpeedMps(world.scenario, null) > 0;
  while (changes && !curve.longest && curve.estimate?.startsAbove && curve.estimate.halfLife === null)
    curve = yield ZOOM * windowS(curve);
  while (
    curve.grid.stepBlocks > leastFrameBlocks(world) &&
    (curve.estimate?.halfLife ?? Infinity) < LEAST_HALF_LIFE_STEPS
  ) {
    const finer = yield windowS(curve) / ZOOM;
    if ((finer.estimate?.halfLife ?? null) === null) break;
    curve = finer;
  }
  return curve;
}

/** Takes each world's search to its end. Worlds that want the same starts in a round share one pass. */
export async function curvesOf(
  worlds: readonly World[],
  searchOf: (world: World) => WindowSearch,
  sampling: Sampling,
): Promise<Curve[]> {
  const searches = worlds.map(searchOf);
  const states = searches.map((search) => search.next());
  for (;;) {
    const plans = states.flatMap((state, index) => {
      if (state.done) return [];
      const window = gridFor(worlds[index], state.value);
      const timetable = timetableOf(worlds[index], window.grid, sampling);
      return [{ index, window, timetable, key: JSON.stringify([window.grid, timetable]) }];
    });
    if (plans.length === 0) return states.map((state) => state.value as Curve);
    const [{ window, timetable, key }] = plans;
    const pass = plans.filter((plan) => plan.key === key);
    const inPass = pass.map(({ index }) => worlds[index]);
    for (const [i, batches] of (await sampleBatches(inPass, window.grid, timetable, sampling)).entries()) {
      states[pass[i].index] = searches[pass[i].index].next({
        ...pass[i].window,
        starts: batches.reduce((sum, batch) => sum + batch.starts, 0),
        batches: batches.length,
        estimate: batches.length > 0 ? estimate(batches) : null,
      });
    }
  }
}
