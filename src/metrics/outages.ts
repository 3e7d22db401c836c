import type { Frame, RunEvent, RunHeader } from '../core/records.js';
import { toBlocks } from '../core/units.js';
import { eachPilotChange } from './churn.js';

/** The price of churn: after a pilot change, a user sends no data for a while. Arrays are by user. */
export class Outages {
  private readonly lengthBlocks: number;
  private readonly endBlock: Float64Array;
  /** Blocks of outage that no frame has been charged for yet. */
  private readonly owedBlocks: Float64Array;

  constructor({ switchOutageMs, blockMs, userIds }: RunHeader) {
    this.lengthBlocks = Math.max(1, toBlocks(switchOutageMs, blockMs));
    this.endBlock = new Float64Array(userIds.length);
    this.owedBlocks = new Float64Array(userIds.length);
  }

  addEvent(event: RunEvent): void {
    if (event.type === 'leave') this.endBlock[event.user] = this.owedBlocks[event.user] = 0;
    eachPilotChange(event, (_cause, user) => {
      // Outages that overlap are sat out together.
      const endBlock = event.block + this.lengthBlocks;
      this.owedBlocks[user] += endBlock - Math.max(event.block, this.endBlock[user]);
      this.endBlock[user] = endBlock;
    });
  }

  /** How much of the frame's total SE is lost, on average over the blocks that it stands for. Call once per frame. */
  lostSe({ user, se }: Frame, spanBlocks: number): number {
    let lost = 0;
    for (let row = 0; row < user.length; row++) {
      const blocks = Math.min(spanBlocks, this.owedBlocks[user[row]]);
      this.owedBlocks[user[row]] -= blocks;
      lost += se[row] * blocks;
    }
    return lost / spanBlocks;
  }
}
