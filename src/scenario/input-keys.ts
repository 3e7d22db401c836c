import { z } from 'zod';
import {
  AFTER_LAST,
  COORDINATES,
  DATE_ORDERS,
  DECIMAL_MARKS,
  LENGTH_UNITS,
  TIME_UNITS,
} from '../core/names.js';

const coordinates = z
  .enum(['auto', ...COORDINATES])
  .default('auto')
  .describe('What the positions are in; with degrees, x is the longitude');

const decimal = z
  .enum(['auto', ...DECIMAL_MARKS])
  .default('auto')
  .describe('Decimal mark of a CSV file, where a number such as 1,234 leaves it open');

const length_unit = z
  .enum(['auto', ...LENGTH_UNITS])
  .default('auto')
  .describe('Unit of x and y, where the file gives none');

const optionalText = z.string().min(1).nullable().default(null);

/** The keys under `movement`. */
export const movementKeys = {
  file: optionalText.describe('Movement file; its movers become the users'),
  coordinates,
  columns: optionalText.describe('CSV columns by name or number, such as id=bus,time=when,lat=3,lon=4'),
  decimal,
  time_unit: z
    .enum(['auto', ...TIME_UNITS])
    .default('auto')
    .describe('Unit of the numbers in a CSV time column'),
  date_order: z
    .enum(['auto', ...DATE_ORDERS])
    .default('auto')
    .describe('Whether the day or the month comes first in a CSV date such as 01/02/2024'),
  max_gap_s: z
    .number()
    .positive()
    .nullable()
    .default(null)
    .describe(
      'A mover is absent between samples further apart than this; null is ten usual intervals, and at least 30 s',
    ),
  length_unit,
  frame_rate: z
    .number()
    .positive()
    .nullable()
    .default(null)
    .describe('Frames a second, for a CSV file whose times are frame numbers'),
  after_last: z
    .enum(['auto', ...AFTER_LAST])
    .default('auto')
    .describe("What a mover does after its last sample; auto follows the file's format"),
};

/** The keys under `sites`. */
export const siteKeys = {
  file: optionalText.describe('Site list; it replaces the hexagonal grid'),
  coordinates,
  columns: optionalText.describe('Columns by name or number, such as id=name,lat=3,lon=4'),
  decimal,
  area: optionalText.describe("Keep the sites in this box: west,south,east,north, in the list's coordinates"),
  length_unit,
  merge_m: z
    .union([z.number().min(0).max(10_000), z.literal('auto')])
    .default('auto')
    .describe('Rows this close are one site; auto is 10 m, and less on a floor plan'),
};
