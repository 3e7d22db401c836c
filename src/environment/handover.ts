import { map, NEVER, Subject, type Observable, type SchedulerLike, type Subscription } from 'rxjs';
import type { HandoverEvent } from '../core/records.js';
import { fromDb, toBlocks } from '../core/units.js';
import type { Links } from '../radio/kernel/links.js';
import type { BlockScheduler } from '../scheduler/block-scheduler.js';
import { effect, mergeEndless } from '../scheduler/operators.js';
import { STAGE } from '../scheduler/stages.js';
import { Layer3Filter, timeConstantMs } from './layer3-filter.js';
import type { RadioState } from './radio-state.js';
import type { World } from './world.js';

const PING_PONG_MS = 1000;

/** A neighbour that is stronger by the hysteresis, and its time-to-trigger. */
interface Candidate {
  readonly site: number;
  readonly dueBlock: number;
  readonly timer: Subscription;
}

/** 3GPP event A3. Arrays are by user index. */
export class Handover {
  private readonly candidates: Candidate[][];
  private readonly expired$ = new Subject<number>();
  /**
   * The factor by which a site must be stronger before the user's neighbours are examined. It is 0 while a timer runs.
   */
  private readonly margin: Float64Array;
  private readonly previousCell: Int32Array;
  private readonly previousBlock: Int32Array;
  private readonly scheduler: SchedulerLike;
  private hysteresis = NaN;
  private triggerBlocks = NaN;
  private readonly blockMs: number;
  private readonly filter: Layer3Filter | null;
  /** The gains that it compares: the true ones, or the filter's. */
  private readonly measured: Links | Layer3Filter;
  private readonly servingGain: Float64Array;

  constructor(
    { scenario, population: { maxUsers } }: World,
    clock: BlockScheduler,
    private readonly radio: RadioState,
  ) {
    this.candidates = Array.from({ length: maxUsers }, () => []);
    this.previousCell = new Int32Array(maxUsers).fill(-1);
    this.previousBlock = new Int32Array(maxUsers);
    this.scheduler = clock.withPriority(STAGE.handover);
    this.margin = new Float64Array(maxUsers);
    this.blockMs = scenario.radio.block_ms;
    const { filter_coefficient } = scenario.handover;
    this.filter = filter_coefficient > 0 ? new Layer3Filter(radio, timeConstantMs(filter_coefficient)) : null;
    this.measured = this.filter ?? radio.links;
    this.servingGain = (this.filter ?? radio).servingGain;
    this.configure(scenario);
  }

  /** A timer that is running keeps its time, and meets a new hysteresis at the next update. */
  configure({ users, handover }: World['scenario']): void {
    this.hysteresis = users.confine ? Infinity : fromDb(handover.hysteresis_db);
    this.triggerBlocks = toBlocks(handover.time_to_trigger_ms, this.blockMs);
    this.candidates.forEach(
      ({ length }, userIndex) => (this.margin[userIndex] = length > 0 ? 0 : this.hysteresis),
    );
  }

  /** New gains start and cancel timers, leaving a cell cancels them, and one that runs out hands its user over. */
  events(updates$: Observable<unknown>): Observable<HandoverEvent> {
    return mergeEndless(
      this.filtering(updates$),
      updates$.pipe(effect(() => this.checkAll())),
      this.radio.exits$.pipe(effect((userIndex) => this.forget(userIndex))),
      this.expired$.pipe(map((userIndex) => this.handOver(userIndex))),
    );
  }

  private filtering(updates$: Observable<unknown>): Observable<never> {
    const { filter, scheduler, blockMs } = this;
    if (!filter) return NEVER;
    return mergeEndless(
      updates$.pipe(effect(() => filter.update(scheduler.now() * blockMs))),
      this.radio.entries$.pipe(effect((entry) => filter.enter(entry, scheduler.now() * blockMs))),
    );
  }

  private checkAll(): void {
    const { cell } = this.radio;
    const { strongest } = this.measured;
    const { margin, servingGain } = this;
    for (let i = 0; i < margin.length; i++) {
      if (strongest[i] > servingGain[i] * margin[i] && cell[i] >= 0) this.check(i);
    }
  }

  private check(userIndex: number): void {
    const { measured: links, servingGain } = this;
    const threshold = servingGain[userIndex] * this.hysteresis;
    const candidates = this.candidates[userIndex];
    let running = 0;
    for (const candidate of candidates) {
      if (links.gainTo(userIndex, candidate.site) > threshold) candidates[running++] = candidate;
      else candidate.timer.unsubscribe();
    }
    while (candidates.length > running) candidates.pop();
    if (links.strongest[userIndex] > threshold) {
      const { cells, gains } = links.row(userIndex);
      for (let k = 0; k < cells.length; k++) if (gains[k] > threshold) this.ensureTimer(userIndex, cells[k]);
    }
    this.margin[userIndex] = candidates.length > 0 ? 0 : this.hysteresis;
  }

  private ensureTimer(userIndex: number, site: number): void {
    const { scheduler, triggerBlocks } = this;
    const candidates = this.candidates[userIndex];
    for (const candidate of candidates) if (candidate.site === site) return;
    const timer = scheduler.schedule(() => this.expired$.next(userIndex), triggerBlocks);
    // A `push` to a list that has always been empty would make V8 compile the whole check again.
    candidates[candidates.length] = { site, dueBlock: scheduler.now() + triggerBlocks, timer };
  }

  /** Hands the user over to the strongest of the candidates whose time-to-trigger has run out. */
  private handOver(userIndex: number): HandoverEvent {
    const { radio, measured } = this;
    const block = this.scheduler.now();
    let cell = -1;
    for (const { site, dueBlock } of this.candidates[userIndex]) {
      if (dueBlock !== block) continue;
      if (cell < 0 || measured.gainTo(userIndex, site) > measured.gainTo(userIndex, cell)) cell = site;
    }
    const fromCell = radio.cell[userIndex];
    const sinceMs = (block - this.previousBlock[userIndex]) * this.blockMs;
    const pingPong = cell === this.previousCell[userIndex] && sinceMs <= PING_PONG_MS;
    radio.attach(userIndex, cell);
    this.previousCell[userIndex] = fromCell;
    this.previousBlock[userIndex] = block;
    this.check(userIndex);
    return { type: 'handover', block, user: radio.userOf[userIndex], fromCell, cell, pingPong };
  }

  private forget(userIndex: number): void {
    const candidates = this.candidates[userIndex];
    while (candidates.length > 0) candidates.pop()!.timer.unsubscribe();
    this.margin[userIndex] = this.hysteresis;
    this.previousCell[userIndex] = -1;
  }
}
