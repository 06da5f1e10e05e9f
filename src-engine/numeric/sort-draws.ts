/** Sorting by insertion is quadratic in the size of a bucket. */
const LARGEST_BUCKET = 48;

/**
 * Gives a function that sorts `count` draws into an array which it uses again. A backtest sorts at every origin, and
 * this is several times faster than the built-in sort: the bits of a float grow like its logarithm, so they spread the
 * draws of a variance evenly over buckets, and little is left to put in order.
 */
export function drawSorter(count: number): (draws: Float64Array) => Float64Array {
  const ascending = new Float64Array(count);
  const rounded = new Float32Array(count);
  const keys = new Int32Array(rounded.buffer);
  const ends = new Int32Array(2 * count + 2);
  return (draws) => {
    rounded.set(draws);
    let least = 0x7fffffff;
    let most = 0;
    for (let i = 0; i < count; i++) {
      least = Math.min(least, keys[i]);
      most = Math.max(most, keys[i]);
    }
    const scale = (2 * count) / (most - least + 1);
    ends.fill(0);
    let largest = 0;
    for (let i = 0; i < count; i++) {
      keys[i] = (keys[i] - least) * scale;
      largest = Math.max(largest, ++ends[keys[i] + 1]);
    }
    if (largest > LARGEST_BUCKET) {
      ascending.set(draws);
      return ascending.sort();
    }
    for (let bucket = 1; bucket < ends.length; bucket++) ends[bucket] += ends[bucket - 1];
    for (let i = 0; i < count; i++) ascending[ends[keys[i]]++] = draws[i];
    return sortByInsertion(ascending);
  };
}

let latest = { count: 0, sort: drawSorter(0) };

/** As `drawSorter`, but whoever asks for the same count next gets the same array, so its values must be read at once. */
export function sharedSorter(count: number): (draws: Float64Array) => Float64Array {
  if (latest.count !== count) latest = { count, sort: drawSorter(count) };
  return latest.sort;
}

function sortByInsertion(values: Float64Array): Float64Array {
  for (let i = 1; i < values.length; i++) {
    const value = values[i];
    let place = i;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
  return values;
}
