import { logGamma } from '../../../numeric/special.ts';
import type { Lattice, Measures } from './lattice.ts';
import type { Noise } from './parameters.ts';

/** Measures made ready for the filter. */
export interface Observations {
  /** The bin, in its table, of a measure's density given the lowest level. A level n bins higher is n bins on. */
  offsets: Int32Array;
  /** Which table: 0 for a missing measure, else a class of the number of returns. */
  classes: Uint8Array;
}

/** Return counts are rounded to the usual count times a power of the square root of 2. */
const USUAL_CLASS = 17;
export const CLASS_COUNT = 26;
/** Measures are held within these distances, in logs, below the lowest level and above the highest. */
const REACH_BELOW = 12;
const REACH_ABOVE = 1;
/** Added to every density, so that one wild measure cannot rule the fit. */
const OUTLIER_DENSITY = 1e-8;

/** In bins: the lowest and highest level, and the lowest and highest measure. */
function extentOf({ fast, slow, binWidth }: Lattice): { lowest: number; highest: number; bottom: number; top: number } {
  const lowest = fast.first + slow.first;
  const highest = lowest + fast.stride * (fast.count - 1) + slow.stride * (slow.count - 1);
  const [below, above] = [REACH_BELOW, REACH_ABOVE].map((reach) => Math.ceil(reach / binWidth));
  return { lowest, highest, bottom: lowest - below, top: highest + above };
}

/** A zero counts as missing: it says that the price moved by less than a tick, not that there was no variance. */
export function observationsOf({ values, counts }: Measures, lattice: Lattice, usualCount: number): Observations {
  const { bottom, top } = extentOf(lattice);
  const offsets = new Int32Array(values.length);
  const classes = new Uint8Array(values.length);
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] > 0)) continue;
    const bin = Math.round((Math.log(values[i]) - lattice.origin) / lattice.binWidth);
    offsets[i] = top - Math.max(bottom, Math.min(top, bin));
    const countClass = USUAL_CLASS + Math.round(2 * Math.log2((counts[i] || usualCount) / usualCount));
    classes[i] = Math.max(1, Math.min(CLASS_COUNT - 1, countClass));
  }
  return { offsets, classes };
}

/** The density of the log of the noise, which has a scaled beta prime law. `relativeCount` is 1 for the usual count. */
export function logNoiseDensity({ samplingShape, burstShape }: Noise, relativeCount: number): (log: number) => number {
  const shape = samplingShape * relativeCount;
  const shift = Math.log(shape / (burstShape - 1));
  const constant = logGamma(shape + burstShape) - logGamma(shape) - logGamma(burstShape);
  return (log) => Math.exp(constant + shape * (log + shift) - (shape + burstShape) * Math.log1p(Math.exp(log + shift)));
}

/** Fast levels lie four bins apart, so a table is stored as its four phases, which puts their densities side by side. */
export function entryAt(bin: number, phaseLength: number): number {
  return (bin & 3) * phaseLength + (bin >> 2);
}

/** One table for each class of measure, made when it is first needed. */
export class EmissionTables {
  readonly phaseLength: number;
  private readonly lattice: Lattice;
  private readonly noise: Noise;
  private readonly tables: (Float64Array | null)[] = Array.from({ length: CLASS_COUNT }, () => null);

  constructor(lattice: Lattice, noise: Noise) {
    const { lowest, highest, bottom, top } = extentOf(lattice);
    this.phaseLength = Math.ceil((top - bottom + highest - lowest + 1) / 4);
    this.lattice = lattice;
    this.noise = noise;
  }

  of(countClass: number): Float64Array {
    return (this.tables[countClass] ??= this.build(countClass));
  }

  private build(countClass: number): Float64Array {
    const { lowest, top } = extentOf(this.lattice);
    const table = new Float64Array(4 * this.phaseLength);
    if (countClass === 0) return table.fill(1);
    table.fill(OUTLIER_DENSITY);
    const density = logNoiseDensity(this.noise, Math.SQRT2 ** (countClass - USUAL_CLASS));
    const exact = top - lowest;
    for (const side of [-1, 1]) {
      for (let bin = side < 0 ? exact : exact + 1; bin >= 0 && bin < table.length; bin += side) {
        const value = density((exact - bin) * this.lattice.binWidth);
        if (value < 1e-4 * OUTLIER_DENSITY) break;
        table[entryAt(bin, this.phaseLength)] += value;
      }
    }
    return table;
  }
}
