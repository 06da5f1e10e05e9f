export interface Interval {
  lower: number;
  upper: number;
}

/**
 * The highest posterior density interval of a unimodal law, from an ascending sample: the shortest interval that holds
 * `probability` (Chen and Shao 1999). Compute it on the scale shown; its ends do not carry over to another scale.
 *
 * The very shortest window has found a lucky cluster and covers less than it claims, so the widths are averaged over
 * neighbouring windows before the least is taken. A window of k gaps then holds k / (n + 1) on average.
 */
export function hpdWindow(ascending: Float64Array, probability: number): { start: number; span: number } {
  const count = ascending.length;
  const span = Math.max(0, Math.min(count - 1, Math.round(probability * (count + 1))));
  const starts = count - span;
  const cumulative = new Float64Array(starts + 1);
  for (let i = 0; i < starts; i++) cumulative[i + 1] = cumulative[i] + ascending[i + span] - ascending[i];
  const reach = Math.floor(Math.min(span, starts) / 4);
  let best = 0;
  let least = Infinity;
  for (let i = 0; i < starts; i++) {
    const radius = Math.min(reach, i, starts - 1 - i);
    const width = (cumulative[i + radius + 1] - cumulative[i - radius]) / (2 * radius + 1);
    if (width < least) {
      least = width;
      best = i;
    }
  }
  return { start: best, span };
}

/** The ends of `hpdWindow`. */
export function hpdInterval(ascending: Float64Array, probability: number): Interval {
  const { start, span } = hpdWindow(ascending, probability);
  return { lower: ascending[start], upper: ascending[start + span] };
}
