/** The nearest of 1, 2, 2.5, 5, 10, 20, ... */
export function roundNumber(value: number): number {
  const decade = Number(`1e${Math.floor(Math.log10(value))}`);
  const miss = (factor: number): number => Math.abs(Math.log((factor * decade) / value));
  return decade * [1, 2, 2.5, 5, 10].reduce((best, factor) => (miss(factor) < miss(best) ? factor : best));
}

/** To `digits` significant digits, with no exponent for any likely value. */
export function roughly(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits)));
}
