import type { Frame, RunEvent, RunHeader } from '../core/records.js';
import { toBlocks } from '../core/units.js';
import { eachPilotChange } from './churn.js';

/** After a change of pilot or a handover, a user sends no data for a while. Arrays are by user. */
export class Outages {
  private readonly switchBlocks: number;
  private readonly handoverBlocks: number;
  private readonly endBlock: Float64Array;
  /** Blocks of outage that no frame has been charged for yet. */
  private readonly owedBlocks: Float64Array;

  constructor({ switchOutageMs, handoverInterruptionMs, blockMs, userIds }: RunHeader) {
    const blocksOf = (ms: number): number => (ms > 0 ? Math.max(1, toBlocks(ms, blockMs)) : 0);
    this.switchBlocks = blocksOf(switchOutageMs);
    this.handoverBlocks = blocksOf(handoverInterruptionMs);
    this.endBlock = new Float64Array(userIds.length);
    this.owedBlocks = new Float64Array(userIds.length);
  }

  addEvent(event: RunEvent): void {
    if (event.type === 'leave') this.endBlock[event.user] = this.owedBlocks[event.user] = 0;
    if (event.type === 'handover') this.begin(event.user, event.block, this.handoverBlocks);
    eachPilotChange(event, (_cause, user) => this.begin(user, event.block, this.switchBlocks));
  }

  /** Outages that overlap count once. */
  private begin(user: number, block: number, lengthBlocks: number): void {
    const endBlock = Math.max(block + lengthBlocks, this.endBlock[user]);
    this.owedBlocks[user] += endBlock - Math.max(block, this.endBlock[user]);
    this.endBlock[user] = endBlock;
  }

  /** How many of a frame's `spanBlocks` the user sat out. Call once for each user and frame, or else `lostSe`. */
  chargedBlocks(user: number, spanBlocks: number): number {
    const blocks = Math.min(spanBlocks, this.owedBlocks[user]);
    this.owedBlocks[user] -= blocks;
    return blocks;
  }

  /** How much of the frame's total SE is lost, on average over the blocks that it stands for. Call once per frame. */
  lostSe({ user, se }: Frame, spanBlocks: number): number {
    let lost = 0;
    for (let row = 0; row < user.length; row++) lost += se[row] * this.chargedBlocks(user[row], spanBlocks);
    return lost / spanBlocks;
  }
}
