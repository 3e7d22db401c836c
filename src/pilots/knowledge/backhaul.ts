import { map, merge, timer, type Observable } from 'rxjs';
import { Random } from '../../core/random.js';
import { toBlocks } from '../../core/units.js';
import { blocksOf } from '../../environment/world.js';
import type { Scenario } from '../../scenario/schema.js';
import type { BlockScheduler } from '../../scheduler/block-scheduler.js';
import { effect } from '../../scheduler/operators.js';
import { STAGE } from '../../scheduler/stages.js';
import type { Reporter, SiteMessage } from './reports.js';
import type { SharedState } from './shared-state.js';

export function backhaulBlocksOf({ assignment, radio }: Scenario): number {
  return toBlocks(assignment.knowledge.backhaul_ms, radio.block_ms);
}

/** Each site sends one message in every report period, and all others can read it one backhaul delay later. */
export class Backhaul {
  private readonly delayBlocks: number;
  /** In the order of their arrival. */
  private readonly underWay: { readonly arrivalBlock: number; readonly message: SiteMessage }[] = [];

  /** `onSent` is told the size of each message. */
  constructor(
    private readonly scenario: Scenario,
    private readonly clock: BlockScheduler,
    private readonly reporter: Reporter,
    private readonly state: SharedState,
    private readonly onSent: (bits: number) => void,
  ) {
    this.delayBlocks = backhaulBlocksOf(scenario);
  }

  /** Every site sends at once, so that the others soon know of it, and from then on by a clock of its own. */
  sending(cells: number): Observable<never> {
    const { scenario } = this;
    const scheduler = this.clock.withPriority(STAGE.measure);
    const periodBlocks = blocksOf(scenario, scenario.assignment.knowledge.report_ms);
    const clocks = Array.from({ length: cells }, (_, cell) => {
      const phaseBlocks = 1 + new Random(scenario.seed, 'report phase', cell).below(periodBlocks);
      return merge(timer(0, scheduler), timer(phaseBlocks, periodBlocks, scheduler)).pipe(map(() => cell));
    });
    return merge(...clocks).pipe(effect((cell) => this.send(cell)));
  }

  private send(cell: number): void {
    const block = this.clock.now();
    const message = this.reporter.message(cell, block);
    this.deliver();
    this.underWay.push({ arrivalBlock: block + this.delayBlocks, message });
    this.onSent(this.reporter.messageBits(message));
  }

  private deliver(): void {
    const { underWay } = this;
    while (underWay.length > 0 && underWay[0].arrivalBlock <= this.clock.now())
      this.state.receive(underWay.shift()!.message);
  }

  /** What has arrived by now. */
  arrived(): SharedState {
    this.deliver();
    return this.state;
  }
}
