export interface RunningMean {
  /** NaN is skipped. */
  add(value: number): void;
  /** NaN before the first value. */
  mean(): number;
}

/** An exponentially weighted mean. The half-life counts the values that were added. */
export function runningMean(halfLife: number): RunningMean {
  const decay = 0.5 ** (1 / halfLife);
  let [total, weight] = [0, 0];
  return {
    add(value) {
      if (Number.isNaN(value)) return;
      total = decay * total + value;
      weight = decay * weight + 1;
    },
    mean: () => total / weight,
  };
}
