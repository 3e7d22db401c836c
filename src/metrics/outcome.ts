import type { RunHeader, TickPart } from '../core/records.js';
import { toSeconds } from '../core/units.js';
import { Outages } from './outages.js';

/** What each cell achieved between two of a learner's decisions. */
export interface Outcome {
  /** SE × time, summed over the cell's users. As in net SE, a user sends nothing during an outage. */
  readonly bitsPerHz: number[];
  /** The same for whichever of its users with a pilot is worst off in each frame. */
  readonly leastBitsPerHz: number[];
  readonly reassignments: number[];
}

/** What has come of a learner's decisions, from which it makes its reward. */
export class Outcomes {
  private outcome: Outcome;
  private readonly outages: Outages;
  private block = 0;

  constructor(private readonly header: RunHeader) {
    this.outcome = this.nothing();
    this.outages = new Outages(header);
  }

  private nothing(): Outcome {
    const zeros = (): number[] => this.header.sites.ids.map(() => 0);
    return { bitsPerHz: zeros(), leastBitsPerHz: zeros(), reassignments: zeros() };
  }

  add({ events, frame }: TickPart): void {
    const { bitsPerHz, leastBitsPerHz, reassignments } = this.outcome;
    for (const event of events) {
      this.outages.addEvent(event);
      if (event.type === 'rerun') reassignments[event.cell] += event.changes.length;
    }
    if (!frame) return;
    const { block, user, cell, pilot, se } = frame;
    const spanBlocks = block - this.block;
    this.block = block;
    const least = bitsPerHz.map(() => Infinity);
    for (let row = 0; row < cell.length; row++) {
      const sendingBlocks = spanBlocks - this.outages.chargedBlocks(user[row], spanBlocks);
      if (pilot[row] < 0) continue;
      const sent = se[row] * toSeconds(sendingBlocks, this.header.blockMs);
      bitsPerHz[cell[row]] += sent;
      least[cell[row]] = Math.min(least[cell[row]], sent);
    }
    least.forEach((sent, each) => (leastBitsPerHz[each] += sent < Infinity ? sent : 0));
  }

  /** Returns what has happened since the last call, and starts again from zero. */
  take(): Outcome {
    const { outcome } = this;
    this.outcome = this.nothing();
    return outcome;
  }
}
