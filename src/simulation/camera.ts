import { frameColumns, makeFrame, type Frame } from '../core/records.js';
import { SINR_FLOOR_DB } from '../core/units.js';
import { ClosedFormMeter } from './closed-form-meter.js';
import type { Context } from './context.js';
import type { Crowd } from './crowd.js';
import type { Meter } from './meter.js';
import { MonteCarloMeter } from './monte-carlo-meter.js';

/** Turns the state of a run into frames. */
export class Camera {
  private readonly meter: Meter;
  private readonly sinrDb: Float64Array;
  private readonly rate: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly crowd: Crowd,
  ) {
    this.meter =
      context.world.scenario.radio.sinr === 'monte-carlo'
        ? new MonteCarloMeter(context)
        : new ClosedFormMeter(context);
    this.sinrDb = new Float64Array(context.network.holdings.seats);
    this.rate = new Float64Array(this.sinrDb.length);
  }

  frame(): Frame {
    const { sinrDb, rate, crowd } = this;
    const { network, clock, world } = this.context;
    const { cell, pilot, pilots } = network.holdings;
    const dataShare = 1 - pilots / world.scenario.radio.block_samples;
    this.meter.read(sinrDb, rate);
    const columns = frameColumns(crowd.present.length);
    for (let row = 0; row < crowd.present.length; row++) {
      const seat = crowd.present[row];
      const served = pilot[seat] >= 0;
      columns.user[row] = network.userOf[seat];
      columns.xM[row] = crowd.xM[seat];
      columns.yM[row] = crowd.yM[seat];
      columns.speedMps[row] = network.speedMps[seat];
      columns.cell[row] = cell[seat];
      columns.pilot[row] = pilot[seat];
      columns.assignedBlock[row] = network.assignedBlock[seat];
      columns.sinrDb[row] = served ? sinrDb[seat] : SINR_FLOOR_DB;
      columns.se[row] = served ? dataShare * rate[seat] : 0;
    }
    return makeFrame(clock.now(), columns);
  }
}
