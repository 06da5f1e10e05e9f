/** Matrices are square, row by row in one flat array. A factor is lower triangular, with zeros above the diagonal. */
import { dot } from './least-squares.ts';

/** L with L L' = matrix, read from its lower triangle; null if the matrix is not positive definite. */
export function cholesky(matrix: Float64Array, size: number): Float64Array | null {
  const factor = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j < i; j++) {
      factor[row + j] = (matrix[row + j] - dot(factor, factor, j * size, row, j)) / factor[j * size + j];
    }
    const pivot = matrix[row + i] - dot(factor, factor, row, row, i);
    if (!(pivot > 0)) return null;
    factor[row + i] = Math.sqrt(pivot);
  }
  return factor;
}

/** L x. Independent standard normals in x come out with covariance L L'. */
export function multiplyLower(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const result = new Float64Array(size);
  for (let i = 0; i < size; i++) result[i] = dot(vector, factor, i * size, 0, i + 1);
  return result;
}

/** The x with L x = vector. */
export function solveLower(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const result = new Float64Array(size);
  for (let i = 0; i < size; i++) result[i] = (vector[i] - dot(result, factor, i * size, 0, i)) / factor[i * size + i];
  return result;
}

/** The x with L' x = vector. Independent standard normals come out with covariance (L L')^-1. */
export function solveUpper(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const result = vector.slice();
  for (let i = size - 1; i >= 0; i--) {
    const value = (result[i] /= factor[i * size + i]);
    for (let k = 0; k < i; k++) result[k] -= factor[i * size + k] * value;
  }
  return result;
}

/** The x with L L' x = vector. */
export function choleskySolve(factor: Float64Array, vector: Float64Array): Float64Array {
  return solveUpper(factor, solveLower(factor, vector));
}

/** (L L')^-1. */
export function choleskyInverse(factor: Float64Array, size: number): Float64Array {
  const inverse = new Float64Array(size * size);
  const unit = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    unit.fill(0)[i] = 1;
    inverse.set(choleskySolve(factor, unit), i * size);
  }
  return inverse;
}

/** The symmetric matrix whose (i, j) entry is firstRow[|i - j|], such as a stationary covariance. */
export function toeplitz(firstRow: Float64Array): Float64Array {
  const size = firstRow.length;
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) matrix[i * size + j] = firstRow[Math.abs(i - j)];
  return matrix;
}
