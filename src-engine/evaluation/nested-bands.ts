import { hpdInterval } from '../numeric/hpd.ts';
import type { Interval } from '../numeric/hpd.ts';

/**
 * The HPD band at each of the ascending `levels`, in percent. With two modes, or levels so close that noise decides, the
 * shortest band can stick out of the next. It is then the shortest inside that one, and holds as many draws.
 */
export function nestedBands(ascending: Float64Array, levels: number[]): Interval[] {
  const bands = levels.map((level) => hpdInterval(ascending, level / 100));
  for (let i = bands.length - 2; i >= 0; i--) {
    const { lower, upper } = bands[i + 1];
    if (bands[i].lower >= lower && bands[i].upper <= upper) continue;
    const inside = ascending.subarray(ascending.indexOf(lower), ascending.lastIndexOf(upper) + 1);
    bands[i] = hpdInterval(inside, ((levels[i] / 100) * (ascending.length + 1)) / (inside.length + 1));
  }
  return bands;
}
