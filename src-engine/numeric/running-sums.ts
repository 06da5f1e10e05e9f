export function cumulativeSums(values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length);
  let total = 0;
  for (let i = 0; i < values.length; i++) sums[i] = total += values[i];
  return sums;
}

/** The sum of each whole block of `length` successive values, such as a day's steps. */
export function blockSums(values: Float64Array, length: number): Float64Array {
  const sums = new Float64Array(Math.floor(values.length / length));
  for (let block = 0, i = 0; block < sums.length; block++) {
    let total = 0;
    for (const end = i + length; i < end; i++) total += values[i];
    sums[block] = total;
  }
  return sums;
}
