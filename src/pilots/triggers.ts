/** When each site re-runs. A trigger emits the sites that are due in one block, in the order in which they go. */
import { EMPTY, filter, map, merge, timer } from 'rxjs';
import type { Observable, SchedulerLike } from 'rxjs';
import { Random } from '../core/random.js';
import { fromDb } from '../core/units.js';
import { blocksOf, type World } from '../environment/world.js';
import { effect, flatMapped, gathered, mergeEndless } from '../scheduler/operators.js';
import { STAGE } from '../scheduler/stages.js';
import type { Context, Settings } from './context.js';
import { expectedSinr } from './expected-rate.js';
import { backhaulBlocksOf } from './knowledge/backhaul.js';
import { effectDelayBlocks } from './rerun.js';
import type { SiteView } from './views/site-view.js';

type Sites = readonly number[];

interface TriggerSetup extends Pick<Context, 'world' | 'environment'>, Settings {
  readonly context: Context;
  readonly scheduler: SchedulerLike;
  readonly order: Sites;
  /** Until the next frame. */
  readonly waitBlocks: number;
  /** Sites that have just re-run. */
  readonly done$: Observable<Sites>;
  readonly viewOf: (cell: number) => SiteView;
}

/** It favours no part of the map. */
export function siteOrder({ scenario, layout }: World): Sites {
  return new Random(scenario.seed, 'site order').permutation(layout.cells);
}

/**
 * Decisions take effect midway between frames, since a frame just after one would always find the assignment at its
 * best. With a frame at each step, gains change only at frames, and sites re-run there.
 */
function blocksFromFrame({ scenario, frameBlocks }: World, delayBlocks: number): number {
  if (scenario.radio.frame_ms === null) return 0;
  return (Math.floor(frameBlocks / 2) + frameBlocks - (delayBlocks % frameBlocks)) % frameBlocks;
}

function periodic({
  context,
  world,
  scheduler,
  order,
  waitBlocks,
  periodMs,
  scheme,
}: TriggerSetup): Observable<Sites> {
  const { scenario, frameBlocks } = world;
  const periodBlocks = blocksOf(scenario, periodMs);
  const staggered = scenario.assignment.timing === 'staggered' && !scheme.assignNetwork;
  const byPhase = new Map<number, number[]>();
  for (const site of order) {
    const phase = staggered ? new Random(scenario.seed, 'phase', site).uniform() : 0;
    // Phases are whole frames apart, so that frames see each assignment for as long as it lasts.
    const phaseBlocks = frameBlocks * Math.floor((phase * periodBlocks) / frameBlocks);
    if (!byPhase.get(phaseBlocks)?.push(site)) byPhase.set(phaseBlocks, [site]);
  }
  return mergeEndless(
    ...Array.from(byPhase, ([phaseBlocks, sites]) =>
      timer(
        waitBlocks + blocksFromFrame(world, effectDelayBlocks(context, scheme)) + phaseBlocks,
        periodBlocks,
        scheduler,
      ).pipe(map(() => sites)),
    ),
  );
}

/** Without a first run, the scheme would have no say until something triggered one. */
function firstRun({ context, world, scheduler, order, waitBlocks }: TriggerSetup): Observable<Sites> {
  // It may be the only run, so it waits for the first messages of the other sites.
  const lackBlocks = context.signalling.exchanges ? backhaulBlocksOf(world.scenario) + 1 - waitBlocks : 0;
  const frames = Math.max(0, Math.ceil(lackBlocks / world.frameBlocks));
  return timer(waitBlocks + frames * world.frameBlocks, scheduler).pipe(map(() => order));
}

function onHandover(setup: TriggerSetup): Observable<Sites> {
  const handovers$ = setup.environment.radio.entries$.pipe(
    filter(({ fromCell }) => fromCell >= 0),
    map(({ cell, fromCell }) => [cell, fromCell]),
  );
  return merge(firstRun(setup), handovers$).pipe(
    flatMapped(setup.environment.clock, (sites) => sites),
    gathered(setup.scheduler),
  );
}

/** By site; Infinity for an empty cell. Unless its knowledge is ideal, a site has only the SINR that it expects. */
function leastSinr({ context, viewOf }: TriggerSetup): Float64Array {
  const { state, sinrModel, signalling } = context;
  const { cell, pilot, sites } = state.allocation;
  const least = new Float64Array(sites).fill(Infinity);
  if (signalling.level !== 'ideal') return least.map((_, site) => Math.min(...expectedSinr(viewOf(site))));
  sinrModel.sinr().forEach((sinr, userIndex) => {
    if (pilot[userIndex] >= 0) least[cell[userIndex]] = Math.min(least[cell[userIndex]], sinr);
  });
  return least;
}

function onDrop(setup: TriggerSetup): Observable<Sites> {
  const { world, scheduler, order, waitBlocks, done$ } = setup;
  const checkBlocks = blocksFromFrame(world, effectDelayBlocks(setup.context, setup.scheme));
  const drop = fromDb(world.scenario.assignment.drop_db);
  // The highest that each cell's least SINR has been since it re-ran.
  const peak = new Float64Array(order.length);
  const restartPeaks = (sites: Sites): void => {
    const least = leastSinr(setup);
    for (const site of sites) peak[site] = least[site] === Infinity ? 0 : least[site];
  };
  const dropped = (): Sites => {
    const least = leastSinr(setup);
    for (const site of order) if (least[site] < Infinity) peak[site] = Math.max(peak[site], least[site]);
    return order.filter((site) => least[site] * drop < peak[site]);
  };
  return merge(
    done$.pipe(effect(restartPeaks)),
    firstRun(setup),
    timer(waitBlocks + (checkBlocks || world.frameBlocks), world.frameBlocks, scheduler).pipe(
      map(dropped),
      filter((sites) => sites.length > 0),
    ),
  );
}

function never(setup: TriggerSetup): Observable<Sites> {
  return setup.scheduler.now() === 0 ? firstRun(setup) : EMPTY;
}

const TRIGGERS = { periodic, 'on-handover': onHandover, 'on-drop': onDrop, never };

/** The scenario's trigger, from now on. */
export function dueSites(
  context: Context,
  settings: Settings,
  sites: Pick<TriggerSetup, 'done$' | 'viewOf'>,
): Observable<Sites> {
  const { world, environment } = context;
  const scheduler = environment.clock.withPriority(STAGE.rerun);
  const waitBlocks = (world.frameBlocks - (scheduler.now() % world.frameBlocks)) % world.frameBlocks;
  const trigger = TRIGGERS[world.scenario.assignment.policy];
  const order = siteOrder(world);
  return trigger({ context, world, environment, ...settings, scheduler, order, waitBlocks, ...sites });
}
