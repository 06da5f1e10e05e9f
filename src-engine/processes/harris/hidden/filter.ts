import { sum } from '../../../numeric/statistics.ts';
import { EmissionTables, type Observations } from './emissions.ts';
import { fastWeights, type Lattice, slowWeights } from './lattice.ts';
import type { HiddenParameters } from './parameters.ts';

/** The product of the steps' likelihoods is moved into its log before it can underflow or overflow. */
const PRODUCT_LIMIT = 1e200;

/** One step of a single factor, in place: mass = (kept mass + renewed weights) x density. Gives the new total. */
function updateSingle(
  masses: Float64Array,
  weights: Float64Array,
  kept: number,
  renewed: number,
  table: Float64Array,
  offset: number,
  stride: number,
): number {
  const count = masses.length;
  let even = 0;
  let odd = 0;
  let level = 0;
  for (; level + 1 < count; level += 2, offset += 2 * stride) {
    even += masses[level] = (kept * masses[level] + renewed * weights[level]) * table[offset];
    odd += masses[level + 1] = (kept * masses[level + 1] + renewed * weights[level + 1]) * table[offset + stride];
  }
  if (level < count) even += masses[level] = (kept * masses[level] + renewed * weights[level]) * table[offset];
  return even + odd;
}

/**
 * The exact filter of a hidden Harris process on a lattice. In a step each factor stays with probability
 * exp(-alpha dt) or is drawn afresh (Anzarut and Mena, equation 3), so a step costs one pass over the states.
 */
export class HarrisFilter {
  readonly fastWeights: Float64Array;
  readonly slowWeights: Float64Array;
  readonly fastStay: number;
  readonly slowStay: number;
  /** The law of the state given the measures so far, times `total`: one row of fast levels for each slow level. */
  readonly masses: Float64Array;
  total: number;

  private readonly lattice: Lattice;
  private readonly tables: EmissionTables;
  private readonly rowSums: Float64Array;
  private readonly columnSums: Float64Array;
  private readonly earlierColumnSums: Float64Array;

  constructor(lattice: Lattice, { alpha, law, noise, slow }: HiddenParameters, stepsPerDay: number) {
    this.lattice = lattice;
    this.tables = new EmissionTables(lattice, noise);
    this.fastWeights = fastWeights(lattice, law);
    this.slowWeights = slow ? slowWeights(lattice, slow.logDeviation) : Float64Array.of(1);
    this.fastStay = Math.exp(-alpha / stepsPerDay);
    this.slowStay = slow ? Math.exp(-slow.alpha / stepsPerDay) : 1;
    const [fastTotal, slowTotal] = [sum(this.fastWeights), sum(this.slowWeights)];
    const width = lattice.fast.count;
    this.masses = new Float64Array(lattice.slow.count * width).map(
      (_, state) => this.slowWeights[Math.floor(state / width)] * this.fastWeights[state % width],
    );
    this.total = fastTotal * slowTotal;
    this.rowSums = this.slowWeights.map((weight) => weight * fastTotal);
    this.columnSums = this.fastWeights.map((weight) => weight * slowTotal);
    this.earlierColumnSums = new Float64Array(width);
  }

  /** Takes in observations [start, end) and gives the log density of their logs, given those before. */
  advance({ offsets, classes }: Observations, start = 0, end = offsets.length): number {
    const { masses, fastWeights, fastStay } = this;
    const { stride } = this.lattice.fast;
    const single = this.lattice.slow.count === 1;
    let logLikelihood = 0;
    let product = 1;
    for (let i = start; i < end; i++) {
      const table = this.tables.of(classes[i]);
      this.total = single
        ? updateSingle(masses, fastWeights, fastStay / this.total, 1 - fastStay, table, offsets[i], stride)
        : this.updateProduct(table, offsets[i]);
      product *= this.total;
      if (product * PRODUCT_LIMIT > 1 && product < PRODUCT_LIMIT) continue;
      logLikelihood += Math.log(product);
      product = 1;
    }
    return logLikelihood + Math.log(product);
  }

  /** A state is reached by both factors staying, by one staying (a row's or a column's sum), or by neither. */
  private updateProduct(table: Float64Array, offset: number): number {
    const { masses, fastWeights, slowWeights, fastStay, slowStay, rowSums, columnSums, earlierColumnSums } = this;
    const { fast, slow } = this.lattice;
    const { count, stride } = fast;
    const scale = 1 / this.total;
    const bothStay = slowStay * fastStay * scale;
    for (let level = 0; level < count; level++) {
      earlierColumnSums[level] = columnSums[level] * fastStay * scale + (1 - fastStay) * fastWeights[level];
      columnSums[level] = 0;
    }
    let total = 0;
    for (let row = 0, state = 0; row < slow.count; row++) {
      const fromRow = slowStay * (1 - fastStay) * rowSums[row] * scale;
      const fromColumn = (1 - slowStay) * slowWeights[row];
      let rowSum = 0;
      for (let level = 0, entry = offset + row * slow.stride; level < count; level++, state++, entry += stride) {
        const before = bothStay * masses[state] + fromRow * fastWeights[level] + fromColumn * earlierColumnSums[level];
        const mass = before * table[entry];
        masses[state] = mass;
        columnSums[level] += mass;
        rowSum += mass;
      }
      total += rowSums[row] = rowSum;
    }
    return total;
  }
}
