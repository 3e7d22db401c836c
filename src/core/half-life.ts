/** Reading a falling curve between its points, for `holdup` and for the dashboard's freeze. Places are fractional indices. */

/** Where a series first falls to zero, or null if it never does. */
export function firstZero(values: readonly number[]): number | null {
  const at = values.findIndex((value) => value <= 0);
  if (at <= 0) return at === 0 ? 0 : null;
  return at - 1 + values[at - 1] / (values[at - 1] - values[at]);
}

/** Where a series first falls to half of its first value. Null if it never does, or does not start above zero. */
export function halfLifeOf(values: readonly number[]): number | null {
  return values[0] > 0 ? firstZero(values.map((value) => value - values[0] / 2)) : null;
}

export function interpolated(values: readonly number[], at: number): number {
  const below = Math.floor(at);
  return values[below] + (at - below) * (values[Math.ceil(at)] - values[below]);
}
