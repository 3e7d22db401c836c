import { InputError, RunError } from '../core/errors.js';
import type { ExplainedRun, RerunExplanation, StartExplained } from '../core/explanation.js';
import type { Tick } from '../core/records.js';
import { blockOfTick } from '../core/ticks.js';
import { tickDifference } from '../trace/difference.js';
import type { TickSource } from './tick-source.js';

export type Explained =
  | { readonly status: 'working'; readonly progress: number }
  | { readonly status: 'none' }
  | { readonly status: 'unavailable'; readonly reason: string }
  | { readonly status: 'ready'; readonly rerun: RerunExplanation };

/** This many re-runs are remembered, so that a step back seldom has to start the simulation again. */
const REMEMBERED = 12;
/** A skip stops this many re-runs before the wanted one. They are searched for in at most this many recorded ticks. */
const LOOK_BACK = { reruns: 4, ticks: 300 };
const LEAST_SKIPPED_TICKS = 20;

const OWN_SCHEME_HINT =
  '\nA scheme repeats itself only if its file is unchanged and it draws from site.random()';

interface SimulatedTick {
  readonly index: number;
  readonly tick: Tick;
}

type ExplainedTick = SimulatedTick & { readonly rerun: RerunExplanation };

/** A second simulation of the run, in which one cell explains itself. */
class Resimulation {
  /** Every re-run of the cell from `fromBlock` on. */
  readonly reruns: ExplainedTick[] = [];
  fromBlock = 0;
  /** How many ticks it has simulated. */
  count = 0;
  latest: SimulatedTick | null = null;
  /** The tick from which the records were last searched. */
  lookedBackFrom = 0;
  private firstMeasured = 0;

  /** `fresh` is the list to which the run adds its explanations. */
  constructor(
    readonly cell: number,
    private readonly run: ExplainedRun,
    private readonly fresh: RerunExplanation[],
  ) {}

  /** Leaves the frames before this re-run unmeasured, since measuring is most of a run's work under correlated fading. */
  skipTo(index: number, block: number): void {
    this.firstMeasured = index - 1;
    this.fromBlock = block;
    this.reruns.length = 0;
  }

  async extend(): Promise<void> {
    const index = this.count++;
    if (index < this.firstMeasured) return this.run.skip();
    while (this.reruns.length > REMEMBERED) {
      this.reruns.shift();
      this.fromBlock = Math.max(this.fromBlock, this.reruns[0].rerun.block);
    }
    this.latest = { index, tick: (await this.run.advance())! };
    for (const rerun of this.fresh.splice(0)) this.reruns.push({ ...this.latest, rerun });
  }
}

/**
 * No record holds what a scheme saw: late and erroneous gains, and the pilots between two cells' turns. So the run
 * is simulated again up to the re-run, and the result counts only if it repeats the records.
 */
export class Explainer {
  private resimulation: Resimulation | null = null;
  private failure: { readonly block: number; readonly reason: string } | null = null;

  constructor(
    private readonly source: TickSource,
    private readonly start: StartExplained,
  ) {}

  /** The cell's last re-run at or before a block that the source has reached. Ask again while it is working. */
  async lastRerun(cell: number, block: number, deadlineMs = Infinity): Promise<Explained> {
    if (this.failure && block > this.failure.block)
      return { status: 'unavailable', reason: this.failure.reason };
    const { header } = this.source;
    const reached = (): number =>
      this.resimulation?.count ? blockOfTick(header, this.resimulation.count - 1) : -1;
    try {
      if (this.resimulation?.cell !== cell || block < this.resimulation.fromBlock) {
        this.resimulation = null;
        this.resimulation = await this.startResimulation(cell);
      }
      await this.skipAhead(this.resimulation, block);
      while (reached() < block) {
        await this.resimulation.extend();
        if (reached() < block && performance.now() > deadlineMs)
          return { status: 'working', progress: reached() / block };
      }
    } catch (error) {
      if (!(error instanceof RunError || error instanceof InputError)) throw error;
      this.failure = { block: reached() - 1, reason: error.message };
      this.resimulation = null;
      return { status: 'unavailable', reason: error.message };
    }
    const found = this.resimulation.reruns.findLast(({ rerun }) => rerun.block <= block);
    if (!found) return { status: 'none' };
    // A live run forgets its oldest ticks, but any later one depends on them.
    const difference = await this.difference(
      found.index < this.source.earliest ? this.resimulation.latest! : found,
    );
    if (difference === null) return { status: 'ready', rerun: found.rerun };
    const hint = header.customScheme ? OWN_SCHEME_HINT : '';
    return {
      status: 'unavailable',
      reason: `the run differs from a new simulation of it ${difference}${hint}`,
    };
  }

  /** Lets the second simulation skip to a few re-runs before the block, if that is far ahead of it. */
  private async skipAhead(resimulation: Resimulation, block: number): Promise<void> {
    const { source } = this;
    const last = Math.floor(block / source.header.frameBlocks);
    if (last - Math.max(resimulation.count, resimulation.lookedBackFrom) < LEAST_SKIPPED_TICKS) return;
    resimulation.lookedBackFrom = last;
    const first = Math.max(last - LOOK_BACK.ticks, resimulation.count + 1, source.earliest);
    for (let index = last, found = 0; index >= first && found < LOOK_BACK.reruns; index--) {
      const [{ events }] = await source.read(index, index + 1);
      const rerun = events.find((event) => event.type === 'rerun' && event.cell === resimulation.cell);
      if (!rerun) continue;
      resimulation.skipTo(index, rerun.block);
      found++;
    }
  }

  private async difference({ index, tick }: SimulatedTick): Promise<string | null> {
    const [recorded] = await this.source.read(index, index + 1);
    return tickDifference(this.source.header, recorded, tick);
  }

  private async startResimulation(cell: number): Promise<Resimulation> {
    const fresh: RerunExplanation[] = [];
    const run = await this.start(cell, (rerun) => fresh.push(rerun));
    return new Resimulation(cell, run, fresh);
  }
}
