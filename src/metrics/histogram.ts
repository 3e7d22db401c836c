/** Equal bins. Values outside the range count at its ends. */
export class Bins {
  readonly last: number;

  constructor(
    private readonly least: number,
    most: number,
    private readonly perUnit: number,
  ) {
    this.last = Math.round((most - least) * perUnit);
  }

  of(value: number): number {
    const bin = ((value - this.least) * this.perUnit + 0.5) | 0;
    return bin < 0 ? 0 : bin < this.last ? bin : this.last;
  }

  valueAt(bin: number): number {
    return this.least + bin / this.perUnit;
  }
}

/** Weighted quantiles in fixed memory, good to one bin. */
export class Histogram {
  private readonly weights: Float64Array;
  private total = 0;

  constructor(private readonly bins: Bins) {
    this.weights = new Float64Array(bins.last + 1);
  }

  /** Adds to the first `count` bins of a list. With their places known beforehand, the processor fetches many at once. */
  add(list: Int32Array, count: number, weight: number): void {
    const { weights } = this;
    for (let i = 0; i < count; i++) weights[list[i]] += weight;
    this.total += count * weight;
  }

  /**
   * For each of the rising `shares`, the least value with at least that share of the weight at or below it. NaN if empty.
   * `weightAtLeast` counts as added to the lowest bin.
   */
  quantiles(shares: readonly number[], weightAtLeast = 0): number[] {
    const { weights } = this;
    const total = this.total + weightAtLeast;
    const found = shares.map(() => NaN);
    let below = weightAtLeast;
    for (let bin = 0, next = 0; bin < weights.length && next < shares.length; bin++) {
      below += weights[bin];
      while (below > 0 && next < shares.length && below >= shares[next] * total)
        found[next++] = this.bins.valueAt(bin);
    }
    return found;
  }
}
