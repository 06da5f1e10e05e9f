/** A process seen without noise, at ascending times in days. */
export interface ObservedPath {
  times: Float64Array;
  values: Float64Array;
}

/** `count` pairs of neighbours that lie `gap` days apart. */
export interface Pairs {
  gap: number;
  count: number;
}

/** All that the likelihood needs of a path. Pairs are grouped, so a regular grid costs the same however long it is. */
export interface PathTally {
  /** The first value and each that differs from the one before: these are draws from Q. */
  fresh: Float64Array;
  changes: Pairs[];
  /** Equal neighbours, by gap and value. Without atoms in Q they can only mean no jump, and form one long pair. */
  repeats: (Pairs & { value: number })[];
  /** Days from the first observation to the last change, and to the end. */
  lastChange: number;
  span: number;
  meanGap: number;
}

export function tallyPath({ times, values }: ObservedPath, hasAtoms: boolean): PathTally {
  const fresh = [values[0]];
  const changes = new Map<number, Pairs>();
  const repeats = new Map<string, Pairs & { value: number }>();
  const stillTime = { gap: 0, count: 1, value: NaN };
  const add = <Key, Group extends Pairs>(groups: Map<Key, Group>, key: Key, empty: Group): void => {
    const group = groups.get(key) ?? empty;
    group.count++;
    groups.set(key, group);
  };
  let lastChange = 0;
  for (let i = 1; i < values.length; i++) {
    const gap = times[i] - times[i - 1];
    // Gaps that differ by rounding alone share a group.
    const key = Math.round(Math.log(gap) * 1e8);
    if (values[i] !== values[i - 1]) {
      fresh.push(values[i]);
      lastChange = times[i] - times[0];
      add(changes, key, { gap, count: 0 });
    } else if (hasAtoms) add(repeats, `${key} ${values[i]}`, { gap, count: 0, value: values[i] });
    else stillTime.gap += gap;
  }
  const span = times[times.length - 1] - times[0];
  return {
    fresh: Float64Array.from(fresh),
    changes: [...changes.values()],
    lastChange,
    span,
    repeats: hasAtoms ? [...repeats.values()] : [stillTime],
    meanGap: span / (times.length - 1),
  };
}

/** Section 5.1: a run of values, each within `tolerance` of the one before, is noise about its average. */
export function mergeNearValues(values: Float64Array, tolerance: number): Float64Array {
  const merged = values.slice();
  for (let start = 0, end = 1; start < values.length; start = end++) {
    let departures = 0;
    for (; Math.abs(values[end] - values[end - 1]) <= tolerance; end++) departures += values[end] - values[start];
    merged.fill(values[start] + departures / (end - start), start, end);
  }
  return merged;
}
