/** The measures that a hold-up curve can follow. Each pools frames as a run pools its own. */
import { InputError } from '../../core/errors.js';
import { SINR_CEILING_DB } from '../../core/units.js';
import { mean, quantile } from 'simple-statistics';
import type { FollowedName } from '../../core/names.js';
import type { Frame } from '../../core/records.js';

export interface Followed {
  readonly label: string;
  readonly unit: string;
  /** The values that one frame adds to the pool. */
  sample(frame: Frame, cells: number): number[];
  /** Of at least one value. */
  pooled(values: number[]): number;
}

function leastSinrsDb({ cell, pilot, sinrDb }: Frame, cells: number): number[] {
  const least = Array<number>(cells).fill(Infinity);
  for (let row = 0; row < cell.length; row++) {
    if (pilot[row] >= 0) least[cell[row]] = Math.min(least[cell[row]], sinrDb[row]);
  }
  return least.filter((value) => value < Infinity);
}

export const FOLLOWED: Readonly<Record<FollowedName, Followed>> = {
  'cell-se': {
    label: 'cell SE',
    unit: 'bit/s/Hz',
    sample({ se, sinrDb }, cells) {
      if (sinrDb.includes(SINR_CEILING_DB)) {
        throw new InputError(
          `radio.sinr: a user who has a pilot to itself is at the cap of ${SINR_CEILING_DB} dB, so the mean SE has no value. Use closed-form`,
        );
      }
      return [se.reduce((sum, value) => sum + value, 0) / cells];
    },
    pooled: mean,
  },
  'p5-se': {
    label: '5th-percentile SE',
    unit: 'bit/s/Hz',
    sample: ({ se }) => Array.from(se),
    pooled: (values) => quantile(values, 0.05),
  },
  'min-sinr': { label: 'least SINR', unit: 'dB', sample: leastSinrsDb, pooled: mean },
};
