/** Square matrices of a few rows. Plain arrays, as at this size a Float64Array costs more to make than to use. */
export type SmallMatrix = number[][];

export function vectorOf(size: number, entry: (index: number) => number): number[] {
  const vector = [];
  for (let index = 0; index < size; index++) vector.push(entry(index));
  return vector;
}

export function matrixOf(size: number, entry: (row: number, column: number) => number): SmallMatrix {
  const matrix = [];
  for (let row = 0; row < size; row++) {
    const entries = [];
    for (let column = 0; column < size; column++) entries.push(entry(row, column));
    matrix.push(entries);
  }
  return matrix;
}

/** Over the length of `left`; `right` may be longer. */
export function inner(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < left.length; i++) total += left[i] * right[i];
  return total;
}

export function applyMatrix(matrix: SmallMatrix, vector: ArrayLike<number>): number[] {
  return matrix.map((row) => inner(row, vector));
}

export function matrixProduct(left: SmallMatrix, right: SmallMatrix): SmallMatrix {
  return matrixOf(left.length, (row, column) => {
    let total = 0;
    for (let k = 0; k < left.length; k++) total += left[row][k] * right[k][column];
    return total;
  });
}

/** M C M' for a symmetric C: the covariance of M x, where x has covariance C. */
export function transformCovariance(matrix: SmallMatrix, covariance: SmallMatrix): SmallMatrix {
  const half = matrixProduct(matrix, covariance);
  return matrixOf(matrix.length, (row, column) => inner(half[row], matrix[column]));
}

/** Gaussian elimination with partial pivoting. A singular matrix gives entries that are not finite. */
export function solveLinear(matrix: SmallMatrix, vector: number[]): number[] {
  const size = vector.length;
  const rows = matrix.map((row, index) => [...row, vector[index]]);
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = k + 1; i < size; i++) {
      const factor = rows[i][k] / rows[k][k];
      for (let j = k; j <= size; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  const solution = vector.slice();
  for (let i = size - 1; i >= 0; i--) {
    let rest = rows[i][size];
    for (let j = i + 1; j < size; j++) rest -= rows[i][j] * solution[j];
    solution[i] = rest / rows[i][i];
  }
  return solution;
}
