import { frameColumns, makeFrame, type Frame, type FrameColumns } from '../core/records.js';
import { toSeconds } from '../core/units.js';
import { xAt, yAt } from '../geometry/lines.js';
import type { Context } from '../pilots/context.js';

/**
 * What the reader of a run needs of its frames; the less, the quicker. An `owned` frame lasts. A `borrowed` one holds
 * only until the next tick, and so does a `metricsOnly` one, whose positions and speeds are all 0.
 */
export type FrameUse = 'owned' | 'borrowed' | 'metricsOnly';

/** Turns the state of a run into frames. */
export class FrameBuilder {
  private readonly byUserIndex: FrameColumns;
  private columns = frameColumns(0);
  private last = makeFrame(0, this.columns);

  constructor(
    private readonly context: Context,
    private readonly use: FrameUse,
  ) {
    const { userOf: user, cell } = context.environment.radio;
    const { allocation, assignedBlock } = context.state;
    this.byUserIndex = { ...frameColumns(user.length), user, cell, pilot: allocation.pilot, assignedBlock };
  }

  frame(backhaulBits: number | null): Frame {
    const { environment, sinrModel } = this.context;
    const { speedMps, sinrDb, se } = this.byUserIndex;
    const block = environment.clock.now();
    sinrModel.measure(block, sinrDb, se);
    if (this.use !== 'metricsOnly') {
      this.findPositions(block);
      speedMps.set(environment.radio.speedMps);
    }
    const rows = this.rows();
    // A frame that is only borrowed can be the last one again.
    if (rows === this.byUserIndex && rows.user === this.last.user)
      return this.last.set('block', block).set('backhaulBits', backhaulBits);
    const frame = makeFrame(block, rows, backhaulBits, this.clusterRows(rows));
    return (this.last = this.use === 'owned' ? frame : frame.asMutable());
  }

  private findPositions(block: number): void {
    const { world, environment } = this.context;
    const { lines } = environment.radio.links;
    const { xM, yM } = this.byUserIndex;
    const timeS = toSeconds(block, world.scenario.radio.block_ms);
    for (let userIndex = 0; userIndex < xM.length; userIndex++) {
      const point = { xM: xAt(lines, userIndex, timeS), yM: yAt(lines, userIndex, timeS) };
      world.layout.fold(point);
      xM[userIndex] = point.xM;
      yM[userIndex] = point.yM;
    }
  }

  private clusterRows(rows: FrameColumns): Int32Array | undefined {
    const { radio, users } = this.context.environment;
    const { sites, size } = radio.clusters;
    if (size === 1) return undefined;
    if (rows === this.byUserIndex) return sites;
    const cluster = new Int32Array(users.present.length * size);
    users.present.forEach((userIndex, row) =>
      cluster.set(sites.subarray(userIndex * size, (userIndex + 1) * size), row * size),
    );
    return cluster;
  }

  private rows(): FrameColumns {
    const { present } = this.context.environment.users;
    const owned = this.use === 'owned';
    // Built-in users all stay, each at the index of its own number.
    const inOrder = !this.context.world.imported.movement;
    if (inOrder && !owned) return this.byUserIndex;
    if (owned || this.columns.user.length !== present.length) this.columns = frameColumns(present.length);
    for (const name of Object.keys(this.columns) as (keyof FrameColumns)[]) {
      const [from, into] = [this.byUserIndex[name], this.columns[name]];
      if (inOrder) into.set(from);
      else for (let row = 0; row < into.length; row++) into[row] = from[present[row]];
    }
    return this.columns;
  }
}
