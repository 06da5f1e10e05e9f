/** An exponentially weighted mean. Dividing by the sum of the weights spares it a start value. NaN is passed over. */
export class FadingMean {
  private readonly decay: number;
  private total = 0;
  private weight = 0;

  /** `halfLife` is in steps. */
  constructor(halfLife: number) {
    this.decay = 0.5 ** (1 / halfLife);
  }

  /** NaN before the first value. */
  get value(): number {
    return this.total / this.weight;
  }

  /** Takes in one step, and gives the mean after it. */
  add(value: number): number {
    if (!Number.isNaN(value)) {
      this.total = this.decay * this.total + value;
      this.weight = this.decay * this.weight + 1;
    }
    return this.value;
  }
}

/** The mean after each of the values. */
export function fadingMeans(values: Float64Array, halfLife: number): Float64Array {
  const running = new FadingMean(halfLife);
  const means = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) means[row] = running.add(values[row]);
  return means;
}
