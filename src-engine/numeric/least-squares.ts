/** The inner product of `count` entries of `left`, from `leftStart`, with as many of `right`, from `rightStart`. */
export function dot(
  left: Float64Array,
  right: Float64Array,
  rightStart = 0,
  leftStart = 0,
  count = left.length,
): number {
  // Two sums let the processor overlap the additions.
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < count; i += 2) {
    even += left[leftStart + i] * right[rightStart + i];
    odd += left[leftStart + i + 1] * right[rightStart + i + 1];
  }
  return i < count ? even + odd + left[leftStart + i] * right[rightStart + i] : even + odd;
}

/**
 * The inverse of a small positive semi-definite matrix, row by row, by the sweep operator (Goodnight 1979). A column
 * that the earlier ones explain gets zeros, so a constant or repeated regressor drops out instead of breaking the fit.
 */
export function invertSymmetric(matrix: Float64Array): Float64Array {
  const size = Math.round(Math.sqrt(matrix.length));
  const swept = matrix.slice();
  for (let k = 0; k < size; k++) {
    const pivot = swept[k * size + k];
    if (!(pivot > 1e-11 * Math.abs(matrix[k * size + k]))) {
      for (let i = 0; i < size; i++) swept[i * size + k] = swept[k * size + i] = 0;
      continue;
    }
    swept[k * size + k] = 1;
    for (let j = 0; j < size; j++) swept[k * size + j] /= pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = swept[i * size + k];
      swept[i * size + k] = 0;
      for (let j = 0; j < size; j++) swept[i * size + j] -= factor * swept[k * size + j];
    }
  }
  return swept;
}

/** A square matrix, stored row by row, times a vector. */
export function multiplyVector(matrix: Float64Array, vector: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (let row = 0; row < vector.length; row++) product[row] = dot(vector, matrix, row * vector.length);
  return product;
}

/** X'WX row by row, for regressors given as columns of equal length. */
export function crossProducts(columns: Float64Array[], weights?: Float64Array): Float64Array {
  const size = columns.length;
  const products = new Float64Array(size * size);
  const weighted = weights && new Float64Array(weights.length);
  for (let i = 0; i < size; i++) {
    const column = columns[i];
    if (weighted) for (let row = 0; row < weighted.length; row++) weighted[row] = weights[row] * column[row];
    for (let j = 0; j <= i; j++) products[i * size + j] = products[j * size + i] = dot(weighted ?? column, columns[j]);
  }
  return products;
}

function residualsOf(columns: Float64Array[], response: Float64Array, coefficients: Float64Array): Float64Array {
  const residuals = response.slice();
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    const coefficient = coefficients[i];
    for (let row = 0; row < residuals.length; row++) residuals[row] -= coefficient * column[row];
  }
  return residuals;
}

export interface LeastSquaresFit {
  coefficients: Float64Array;
  residuals: Float64Array;
  /** The weighted sum of squared residuals over the degrees of freedom. */
  residualVariance: number;
  /** The inverse of X'WX, row by row. Times `residualVariance` it is the coefficients' classical covariance. */
  inverseProducts: Float64Array;
}

/** Regresses `response` on a few columns without missing values. Include a column of ones for an intercept. */
export function leastSquares(columns: Float64Array[], response: Float64Array, weights?: Float64Array): LeastSquaresFit {
  const inverseProducts = invertSymmetric(crossProducts(columns, weights));
  const weighted = weights ? response.map((value, row) => value * weights[row]) : response;
  const moments = new Float64Array(columns.length).map((_, i) => dot(weighted, columns[i]));
  const coefficients = multiplyVector(inverseProducts, moments);
  const residuals = residualsOf(columns, response, coefficients);
  const squares = dot(residuals, weights ? residuals.map((value, row) => value * weights[row]) : residuals);
  const residualVariance = squares / Math.max(1, residuals.length - columns.length);
  return { coefficients, residuals, residualVariance, inverseProducts };
}
