/** The prices of one session of one day, each at the instant when it was known. Never empty. */
export interface Stretch {
  open: number;
  time: Float64Array;
  price: Float64Array;
}

/** In percent. Rounding error in a price that has not moved gives exactly 0. */
export function logReturn(from: number, to: number): number {
  const value = 100 * Math.log(to / from);
  return Math.abs(value) < 1e-10 ? 0 : value;
}

export function lastOf(values: Float64Array): number {
  return values[values.length - 1];
}

/** Previous-tick sampling: the first price, then the last of each interval that has one, from `offset` after the open. */
export function sampleEvery({ open, time, price }: Stretch, interval: number, offset = 0): Stretch {
  const room = Math.min(time.length, Math.ceil((lastOf(time) - open) / interval) + 3);
  const sampled = { time: new Float64Array(room), price: new Float64Array(room) };
  const origin = open + offset;
  let count = 0;
  let cell = Math.ceil((time[0] - origin) / interval);
  for (let i = 0; i < time.length; i++) {
    const nextCell = i + 1 < time.length ? Math.ceil((time[i + 1] - origin) / interval) : Infinity;
    if (i === 0 || nextCell > cell) {
      sampled.time[count] = time[i];
      sampled.price[count++] = price[i];
    }
    cell = nextCell;
  }
  return { open, time: sampled.time.subarray(0, count), price: sampled.price.subarray(0, count) };
}

/** The returns within the sessions, in order. None spans a break. */
export function returnsOf(stretches: Stretch[]): Float64Array {
  const returns = new Float64Array(stretches.reduce((total, { price }) => total + price.length - 1, 0));
  let count = 0;
  for (const { price } of stretches) {
    for (let i = 1; i < price.length; i++) returns[count++] = logReturn(price[i - 1], price[i]);
  }
  return returns;
}

export function sampledReturns(stretches: Stretch[], interval: number, offset = 0): Float64Array {
  return returnsOf(stretches.map((stretch) => sampleEvery(stretch, interval, offset)));
}

/** The prices known by `end`. */
export function cutAt(stretches: Stretch[], end: number): Stretch[] {
  return stretches.flatMap(({ open, time, price }) => {
    let count = time.length;
    while (count > 0 && time[count - 1] > end) count--;
    return count === 0 ? [] : { open, time: time.subarray(0, count), price: price.subarray(0, count) };
  });
}

/** The milliseconds from the first move to the last, so that hours filled with a constant price do not count. */
export function activeTime(stretches: Stretch[]): number {
  let total = 0;
  for (const { time, price } of stretches) {
    let first = 0;
    let last = price.length - 1;
    while (first < last && logReturn(price[first], price[first + 1]) === 0) first++;
    while (last > first && logReturn(price[last - 1], price[last]) === 0) last--;
    total += time[last] - time[first];
  }
  return total;
}
