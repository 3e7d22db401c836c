export type Range = readonly [least: number, most: number];

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** The least of 1, 2 and 5 times a power of ten that is at least this. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
}

/** The least and most of the values that are numbers; reversed infinities if there are none. */
export function rangeOf(lists: readonly Iterable<number>[]): Range {
  let [least, most] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  return [least, most];
}

/** Widens a range to round numbers, so that an axis stays the same while its data changes a little. */
export function roundRange([least, most]: Range, leastSpan: number): Range {
  if (least > most) return [0, leastSpan];
  const step = roundStep(Math.max(most - least, leastSpan) / 5);
  const low = step * Math.floor(least / step);
  return [low, Math.max(step * Math.ceil(most / step), low + leastSpan)];
}
