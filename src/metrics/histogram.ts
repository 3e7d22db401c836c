/** Weighted quantiles in fixed memory, good to one bin. Values outside the range count at its ends. */
export class Histogram {
  private readonly weights: Float64Array;

  constructor(
    private readonly least: number,
    most: number,
    private readonly binsPerUnit: number,
  ) {
    this.weights = new Float64Array(Math.round((most - least) * binsPerUnit) + 1);
  }

  add(value: number, weight: number): void {
    const bin = ((value - this.least) * this.binsPerUnit + 0.5) | 0;
    const { weights } = this;
    weights[bin < 0 ? 0 : bin < weights.length ? bin : weights.length - 1] += weight;
  }

  /** The least value with at least this share of the weight at or below it. NaN if empty. */
  quantile(share: number): number {
    const { weights } = this;
    let total = 0;
    for (let bin = 0; bin < weights.length; bin++) total += weights[bin];
    for (let bin = 0, below = 0; bin < weights.length; bin++) {
      below += weights[bin];
      if (below > 0 && below >= share * total) return this.least + bin / this.binsPerUnit;
    }
    return NaN;
  }
}
