import { frameColumns, makeFrame, type Frame, type FrameColumns } from '../core/records.js';
import { ClosedFormMeter } from './closed-form-meter.js';
import type { Context } from './context.js';
import type { Crowd } from './crowd.js';
import type { Meter } from './meter.js';
import { MonteCarloMeter } from './monte-carlo-meter.js';
import { dataShareOf } from './radio-setup.js';

type Columns = Record<keyof FrameColumns, ArrayLike<number>>;

function copyAll(from: Columns, into: FrameColumns): void {
  into.user.set(from.user);
  into.xM.set(from.xM);
  into.yM.set(from.yM);
  into.speedMps.set(from.speedMps);
  into.cell.set(from.cell);
  into.pilot.set(from.pilot);
  into.assignedBlock.set(from.assignedBlock);
  into.sinrDb.set(from.sinrDb);
  into.se.set(from.se);
}

function copySeats(seats: readonly number[], from: Columns, into: FrameColumns): void {
  for (let row = 0; row < seats.length; row++) {
    const seat = seats[row];
    into.user[row] = from.user[seat];
    into.xM[row] = from.xM[seat];
    into.yM[row] = from.yM[seat];
    into.speedMps[row] = from.speedMps[seat];
    into.cell[row] = from.cell[seat];
    into.pilot[row] = from.pilot[seat];
    into.assignedBlock[row] = from.assignedBlock[seat];
    into.sinrDb[row] = from.sinrDb[seat];
    into.se[row] = from.se[seat];
  }
}

/** Turns the state of a run into frames. */
export class Camera {
  private readonly meter: Meter;
  private readonly sinrDb: Float32Array;
  private readonly se: Float32Array;
  private readonly bySeat: Columns;
  private columns = frameColumns(0);
  private last = makeFrame(0, this.columns);

  /** If frames are `fleeting`, each may use the columns of the one before. */
  constructor(
    private readonly context: Context,
    private readonly crowd: Crowd,
    private readonly fleeting: boolean,
  ) {
    const { holdings, userOf: user, speedMps, assignedBlock } = context.network;
    const { cell, pilot, seats } = holdings;
    const { xM, yM } = crowd.fleet;
    this.meter =
      context.world.scenario.radio.sinr === 'monte-carlo'
        ? new MonteCarloMeter(context)
        : new ClosedFormMeter(context);
    const sinrDb = (this.sinrDb = new Float32Array(seats));
    const se = (this.se = new Float32Array(seats));
    this.bySeat = { user, xM, yM, speedMps, cell, pilot, assignedBlock, sinrDb, se };
  }

  frame(): Frame {
    const { clock, world } = this.context;
    this.meter.read(dataShareOf(world.scenario), this.sinrDb, this.se);
    const { present } = this.crowd;
    const reused = this.fleeting && this.columns.user.length === present.length;
    if (!reused) this.columns = frameColumns(present.length);
    // Built-in users all stay, each in the seat of its own number.
    if (world.imported.movement) copySeats(present, this.bySeat, this.columns);
    else copyAll(this.bySeat, this.columns);
    return (this.last = reused ? this.last.set('block', clock.now()) : makeFrame(clock.now(), this.columns));
  }
}
