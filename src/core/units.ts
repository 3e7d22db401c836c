// These use exp and log, since pow differs by a bit between Node versions.
const NEPERS_PER_DB = Math.LN10 / 10;

/** Stands for an unbounded SINR: the asymptote of a user who has a pilot to itself. */
export const SINR_CEILING_DB = 200;
/** Stands for no signal at all. */
export const SINR_FLOOR_DB = -200;

export const RADIANS_PER_DEGREE = Math.PI / 180;

export function fromDb(valueDb: number): number {
  return Math.exp(valueDb * NEPERS_PER_DB);
}

export function toDb(ratio: number): number {
  return Math.log(ratio) / NEPERS_PER_DB;
}

const SINR_CEILING = fromDb(SINR_CEILING_DB);

/** A linear SINR in dB, held between the floor and the ceiling. */
export function sinrToDb(sinr: number): number {
  return sinr >= SINR_CEILING ? SINR_CEILING_DB : Math.max(SINR_FLOOR_DB, toDb(sinr));
}

/** log2(1 + SINR) in bit/s/Hz, before the pilots' share of the block is taken off. */
export function rateOf(sinr: number): number {
  return Math.log(1 + Math.min(sinr, SINR_CEILING)) * Math.LOG2E;
}

const CEILING_RATE = rateOf(Infinity);

/** The inverse of `rateOf`. A mean of rates that are all at the ceiling is there too, whatever its rounding. */
export function sinrOfRate(rate: number): number {
  return rate > CEILING_RATE - 1e-6 ? Infinity : Math.expm1(rate * Math.LN2);
}

export function kmhToMps(speedKmh: number): number {
  return speedKmh / 3.6;
}

/** A duration in whole coherence blocks, rounded up; the slack forgives decimal fractions such as 0.1 + 0.2. */
export function toBlocks(durationMs: number, blockMs: number): number {
  return Math.max(0, Math.ceil(durationMs / blockMs - 1e-6));
}

export function toSeconds(blocks: number, blockMs: number): number {
  return (blocks * blockMs) / 1000;
}

/** Blocks as seconds for messages and tables, rounded so that 0.3 does not show as 0.30000000000000004. */
export function secondsOf({ blockMs }: { readonly blockMs: number }, blocks: number): number {
  return Number(toSeconds(blocks, blockMs).toPrecision(14));
}

/** A result as it is reported: eight significant digits, and null where there is nothing to report. */
export function reported(value: number): number | null {
  return Number.isFinite(value) ? Number(value.toPrecision(8)) : null;
}
