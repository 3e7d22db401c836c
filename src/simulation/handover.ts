import type { SchedulerLike, Subscription } from 'rxjs';
import { fromDb, toBlocks } from '../core/units.js';
import { slotAt } from '../radio/gain-table.js';
import { STAGE, type Context } from './context.js';

const PING_PONG_MS = 1000;

interface Timer {
  readonly site: number;
  readonly dueBlock: number;
  readonly subscription: Subscription;
}

/** 3GPP event A3. It reads true gains only, so every scheme sees the same handovers. */
export class Handover {
  /** By seat: a timer for each neighbour that is stronger by the hysteresis. */
  private readonly timers: Timer[][];
  /** By seat: how much stronger a site must be for it to need a look; 0 while a timer runs. */
  private readonly bar: Float64Array;
  private readonly due: Int32Array;
  private readonly previousCell: Int32Array;
  private readonly previousBlock: Int32Array;
  private readonly scheduler: SchedulerLike;
  private readonly hysteresis: number;
  private readonly triggerBlocks: number;

  constructor(
    private readonly context: Context,
    private readonly transfer: (seat: number, fromSite: number, toSite: number) => void,
  ) {
    const { scenario, population } = context.world;
    this.timers = Array.from({ length: population.seats }, () => []);
    this.previousCell = new Int32Array(population.seats).fill(-1);
    this.previousBlock = new Int32Array(population.seats);
    this.scheduler = context.clock.withPriority(STAGE.handover);
    this.hysteresis = scenario.users.confine ? Infinity : fromDb(scenario.handover.hysteresis_db);
    this.bar = new Float64Array(population.seats).fill(this.hysteresis);
    this.due = new Int32Array(population.seats + 1);
    this.triggerBlocks = toBlocks(scenario.handover.time_to_trigger_ms, scenario.radio.block_ms);
  }

  /** Call when the gains have changed. */
  check(): void {
    const { links, servingGain, holdings } = this.context.network;
    const { strongest } = links;
    const { bar, due } = this;
    let count = 0;
    for (let seat = 0; seat < bar.length; seat++) {
      due[count] = seat;
      count += +(strongest[seat] > servingGain[seat] * bar[seat]);
    }
    for (let i = 0; i < count; i++) if (holdings.cell[due[i]] >= 0) this.setTimers(due[i]);
  }

  private setTimers(seat: number): void {
    const { links, servingGain } = this.context.network;
    const threshold = servingGain[seat] * this.hysteresis;
    const { gain, width } = links;
    const timers = this.timers[seat];
    for (let i = timers.length - 1; i >= 0; i--) {
      if (!(links.gainTo(seat, timers[i].site) > threshold))
        timers.splice(i, 1)[0].subscription.unsubscribe();
    }
    for (let link = seat * width; link < (seat + 1) * width; link++) {
      if (!(gain[link] > threshold)) continue;
      const site = links.slots.siteOf[slotAt(links, link)];
      if (!timers.some((timer) => timer.site === site)) timers.push(this.startTimer(seat, site));
    }
    this.bar[seat] = timers.length > 0 ? 0 : this.hysteresis;
  }

  private startTimer(seat: number, site: number): Timer {
    const subscription = this.scheduler.schedule(() => this.trigger(seat), this.triggerBlocks);
    return { site, dueBlock: this.scheduler.now() + this.triggerBlocks, subscription };
  }

  private trigger(seat: number): void {
    const { network, world, emit } = this.context;
    const block = this.scheduler.now();
    const gainOf = ({ site }: Timer): number => network.links.gainTo(seat, site);
    const { site: cell } = this.timers[seat]
      .filter((timer) => timer.dueBlock === block)
      .reduce((best, timer) => (gainOf(timer) > gainOf(best) ? timer : best));
    const fromCell = network.holdings.cell[seat];
    const sinceMs = (block - this.previousBlock[seat]) * world.scenario.radio.block_ms;
    const pingPong = cell === this.previousCell[seat] && sinceMs <= PING_PONG_MS;
    this.forget(seat);
    this.previousCell[seat] = fromCell;
    this.previousBlock[seat] = block;
    emit({ type: 'handover', block, user: network.userOf[seat], fromCell, cell, pingPong });
    this.transfer(seat, fromCell, cell);
    this.setTimers(seat);
  }

  /** Call when a seat's user leaves. */
  forget(seat: number): void {
    for (const timer of this.timers[seat]) timer.subscription.unsubscribe();
    this.timers[seat] = [];
    this.bar[seat] = this.hysteresis;
    this.previousCell[seat] = -1;
  }
}
