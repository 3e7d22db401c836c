/**
 * Normal random fields over the plane, one independent channel per site, in constant memory.
 *
 * A field is a sum of octaves. Each octave is a triangular lattice whose vertices hash into one table of normal
 * values; a site reads the table at that place plus its own channel number. A point blends the three vertices
 * around it with weights of unit norm, so the field is N(0, 1) everywhere.
 */
import { Random } from '../../core/random.js';
import { SIN_60 } from '../../geometry/hex.js';
import type { Torus } from '../../geometry/torus.js';

export interface Octave {
  /** Lattice coordinates: u = uPerX·x + uPerY·y + u0, and likewise v. */
  readonly uPerX: number;
  readonly uPerY: number;
  readonly u0: number;
  readonly vPerX: number;
  readonly vPerY: number;
  readonly v0: number;
  /** Vertices until the lattice repeats, which is how the field wraps around; 0 if it never does. */
  readonly period: number;
  readonly salt: number;
  readonly amplitude: number;
}

export type Field = readonly Octave[];

/** Each octave's spacing over the decorrelation distance, and its share of the variance. */
type Shape = readonly (readonly [spacing: number, share: number])[];

/** A least-squares fit to the correlation exp(−distance/decorrelation), which it meets within 0.01. */
export const EXPONENTIAL: Shape = [
  [3.2, 0.2275],
  [1.455, 0.3858],
  [0.575, 0.2461],
  [0.198, 0.0956],
  [0.059, 0.0328],
  [0.015, 0.0122],
];

/**
 * The same within 0.05, without its two octaves of less than a tenth of the distance. It is for the line of sight. With
 * all the detail a threshold would flicker ever more at ever shorter steps, and miss 3GPP's calibration (docs/model.md).
 */
export const COARSE_EXPONENTIAL: Shape = EXPONENTIAL.slice(0, 4).map(([spacing, share], _, kept) => [
  spacing,
  share / kept.reduce((sum, octave) => sum + octave[1], 0),
]);

/** This falls to 1/e at the same distance, but has only the broadest detail. */
export const SMOOTH: Shape = [
  [1.27, 0.5],
  [1.27, 0.5],
];

export const TABLE_BITS = 13;

/** Normal values with mean 0 and variance 1 exactly, and `channels` more to read on into. */
export function normalTable(seed: number, channels: number): Float32Array {
  const random = new Random(seed, 'field table');
  const size = 1 << TABLE_BITS;
  const values = new Float64Array(size + channels);
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) values[i] = random.normal();
  for (let i = 0; i < size; i++) sum += values[i];
  const mean = sum / size;
  for (let i = 0; i < size; i++) squares += (values[i] - mean) * (values[i] - mean);
  const sigma = Math.sqrt(squares / size);
  for (let i = 0; i < size; i++) values[i] = (values[i] - mean) / sigma;
  return new Float32Array(values);
}

export function makeField(shape: Shape, decorrelationM: number, torus: Torus | null, random: Random): Field {
  return shape.map(([spacing, share]) => {
    const period = torus ? Math.max(2, Math.round(torus.periodM / (spacing * decorrelationM))) : 0;
    const spacingM = torus ? torus.periodM / period : spacing * decorrelationM;
    const drawnRad = random.between(0, Math.PI);
    const angleRad = torus ? Math.atan2(torus.shift.yM, torus.shift.xM) : drawnRad;
    const cos = Math.cos(angleRad) / spacingM;
    const sin = Math.sin(angleRad) / spacingM;
    return {
      uPerX: cos + sin / (2 * SIN_60),
      uPerY: sin - cos / (2 * SIN_60),
      // The period keeps u and v positive around the origin.
      u0: period + random.uniform(),
      vPerX: -sin / SIN_60,
      vPerY: cos / SIN_60,
      v0: period + random.uniform(),
      period,
      salt: random.uint32() | 0,
      amplitude: Math.sqrt(share),
    };
  });
}

function tableIndex(i: number, j: number, { period, salt }: Octave): number {
  const hash =
    (Math.imul(period ? i % period : i, 0x9e3779b1) + salt) ^ Math.imul(period ? j % period : j, 0x85ebca77);
  return Math.imul(hash ^ (hash >>> 16), 0x7feb352d) >>> (32 - TABLE_BITS);
}

/** A field at one point. With wrap-around, the point must be the image nearest the origin. */
export class FieldPoint {
  private readonly index: number[] = [];
  private readonly weight: number[] = [];

  constructor(
    field: Field,
    private readonly table: Float32Array,
    xM: number,
    yM: number,
  ) {
    for (const octave of field) {
      const u = octave.uPerX * xM + octave.uPerY * yM + octave.u0;
      const v = octave.vPerX * xM + octave.vPerY * yM + octave.v0;
      const [i, j] = [Math.floor(u), Math.floor(v)];
      const [du, dv] = [u - i, v - j];
      const upper = du + dv > 1 ? 1 : 0;
      const [a, b, c] = upper ? [du + dv - 1, 1 - dv, 1 - du] : [1 - du - dv, du, dv];
      const scale = octave.amplitude / Math.sqrt(a * a + b * b + c * c);
      this.index.push(
        tableIndex(i + upper, j + upper, octave),
        tableIndex(i + 1, j, octave),
        tableIndex(i, j + 1, octave),
      );
      this.weight.push(a * scale, b * scale, c * scale);
    }
  }

  value(channel: number): number {
    const { index, weight, table } = this;
    let sum = 0;
    for (let vertex = 0; vertex < index.length; vertex++)
      sum += weight[vertex] * table[index[vertex] + channel];
    return sum;
  }
}
