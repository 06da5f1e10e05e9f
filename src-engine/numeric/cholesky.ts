/** Matrices are square, row by row in one flat array. A factor is lower triangular, with zeros above the diagonal. */

function dot(left: Float64Array, leftStart: number, right: Float64Array, rightStart: number, count: number): number {
  let even = 0;
  let odd = 0;
  let k = 0;
  for (; k + 1 < count; k += 2) {
    even += left[leftStart + k] * right[rightStart + k];
    odd += left[leftStart + k + 1] * right[rightStart + k + 1];
  }
  return k < count ? even + odd + left[leftStart + k] * right[rightStart + k] : even + odd;
}

/** L with L L' = matrix, read from its lower triangle; null if the matrix is not positive definite. */
export function cholesky(matrix: Float64Array, size: number): Float64Array | null {
  const factor = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j < i; j++) {
      factor[row + j] = (matrix[row + j] - dot(factor, row, factor, j * size, j)) / factor[j * size + j];
    }
    const pivot = matrix[row + i] - dot(factor, row, factor, row, i);
    if (!(pivot > 0)) return null;
    factor[row + i] = Math.sqrt(pivot);
  }
  return factor;
}

/** L x. Independent standard normals in x come out with covariance L L'. */
export function multiplyLower(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const result = new Float64Array(size);
  for (let i = 0; i < size; i++) result[i] = dot(factor, i * size, vector, 0, i + 1);
  return result;
}

/** The x with L x = vector. */
export function solveLower(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const result = new Float64Array(size);
  for (let i = 0; i < size; i++) result[i] = (vector[i] - dot(factor, i * size, result, 0, i)) / factor[i * size + i];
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
