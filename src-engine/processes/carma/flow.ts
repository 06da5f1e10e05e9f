import {
  applyMatrix,
  matrixOf,
  matrixProduct,
  type SmallMatrix,
  transformCovariance,
  vectorOf,
} from '../../numeric/small-matrix.ts';
import type { Carma } from './carma.ts';

/** The series runs over a cell where every |root| * cell is at most this; the extra terms then reach full precision. */
const CELL_SIZE = 0.5;
const EXTRA_TERMS = 14;

/** The companion matrix A, with a last row b' that integrates V. */
function generatorOf({ a, b }: Carma): SmallMatrix {
  const order = a.length;
  return matrixOf(order + 1, (row, column) => {
    if (column === order) return 0;
    if (row === order) return b[column] ?? 0;
    return row === order - 1 ? -a[order - 1 - column] : +(column === row + 1);
  });
}

function plusIdentity(matrix: SmallMatrix): SmallMatrix {
  return matrixOf(matrix.length, (row, column) => matrix[row][column] + +(row === column));
}

function flatten(matrices: SmallMatrix[]): Float64Array {
  const flat = new Float64Array(matrices.length * matrices[0].length * matrices[0][0].length);
  let at = 0;
  for (const matrix of matrices) for (const row of matrix) for (let j = 0; j < row.length; j++) flat[at++] = row[j];
  return flat;
}

/** What one span does to the extended state (X, integral of V). */
export interface SpanMoments {
  transition: SmallMatrix;
  /** Of what the driver adds within the span, per unit of E L(1) and of Var L(1). */
  noiseMean: number[];
  noiseCovariance: SmallMatrix;
}

/**
 * The matrix exponential of the state equation (Brockwell and Lindner 2.3), extended by the integral of V, for times up
 * to `span`. It scales and squares, and so never divides by a root or a difference of roots: real, complex, repeated and
 * near-zero roots are all one case. It keeps exp - I, which holds a slow root's digits beside a fast one.
 */
export class CarmaFlow {
  private readonly cell: number;
  /** The response to a unit jump, as the coefficients of a power series in lag / cell. */
  private readonly series: number[][];
  /** exp - I over 1, 2, 4, ... cells; the last is over the span. */
  private readonly changes: SmallMatrix[];
  /** The two lists above laid flat, for `respond`. */
  private readonly flatSeries: Float64Array;
  private readonly flatChanges: Float64Array;
  private readonly scratch: Float64Array;

  constructor(model: Carma, span: number) {
    const size = model.a.length + 1;
    // Fujiwara's bound on the roots.
    const bound = 2 * Math.max(...model.a.map((coefficient, k) => Math.abs(coefficient) ** (1 / (k + 1))));
    const doublings = Math.max(0, Math.ceil(Math.log2((bound * span) / CELL_SIZE)));
    this.cell = span / 2 ** doublings;
    const generator = generatorOf(model).map((row) => row.map((entry) => entry * this.cell));
    const change = matrixOf(size, () => 0);
    let term = plusIdentity(change);
    this.series = [];
    for (let power = 1; power <= size + EXTRA_TERMS; power++) {
      this.series.push(term.map((row) => row[size - 2]));
      term = matrixProduct(term, generator);
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) change[i][j] += term[i][j] /= power;
    }
    this.changes = [change];
    for (let level = 0; level < doublings; level++) {
      const half = this.changes[level];
      const square = matrixProduct(half, half);
      this.changes.push(matrixOf(size, (row, column) => 2 * half[row][column] + square[row][column]));
    }
    this.flatSeries = flatten([this.series]);
    this.flatChanges = flatten(this.changes);
    this.scratch = new Float64Array(size);
  }

  /** Writes the extended state `lag` days after a unit jump from rest, for 0 <= lag <= span. */
  respond(lag: number, response: Float64Array): void {
    const { flatSeries, flatChanges, scratch } = this;
    const size = scratch.length;
    let cells = Math.floor(lag / this.cell);
    const rest = lag / this.cell - cells;
    for (let i = 0; i < size; i++) {
      let value = 0;
      for (let at = flatSeries.length - size + i; at >= 0; at -= size) value = value * rest + flatSeries[at];
      response[i] = value;
    }
    for (let level = 0; cells > 0; level++) {
      const half = Math.floor(cells / 2);
      if (cells > 2 * half) {
        for (let i = 0, at = level * size * size; i < size; i++) {
          let total = 0;
          for (let j = 0; j < size; j++) total += flatChanges[at++] * response[j];
          scratch[i] = total;
        }
        for (let i = 0; i < size; i++) response[i] += scratch[i];
      }
      cells = half;
    }
  }

  moments(): SpanMoments {
    const { series, changes, cell } = this;
    const size = this.scratch.length;
    // The integrals over one cell of the response times each power of lag / cell.
    const weighted = series.map((_, power) =>
      vectorOf(size, (i) => series.reduce((total, term, k) => total + (cell * term[i]) / (power + k + 1), 0)),
    );
    let noiseMean = weighted[0];
    let noiseCovariance = matrixOf(size, (i, j) =>
      series.reduce((total, term, k) => total + term[i] * weighted[k][j], 0),
    );
    for (const change of changes.slice(0, -1)) {
      const transition = plusIdentity(change);
      const earlierMean = applyMatrix(transition, noiseMean);
      const earlierCovariance = transformCovariance(transition, noiseCovariance);
      noiseMean = noiseMean.map((entry, i) => entry + earlierMean[i]);
      noiseCovariance = noiseCovariance.map((row, i) => row.map((entry, j) => entry + earlierCovariance[i][j]));
    }
    return { transition: plusIdentity(changes[changes.length - 1]), noiseMean, noiseCovariance };
  }
}
