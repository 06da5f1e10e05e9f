/**
 * A discrete Fourier transform in place. The order of the frequencies is the transform's own affair: convolution and
 * circulant embedding treat each frequency alike, and not sorting them saves a third of the time.
 */
export interface Transform {
  /** Interleaved (real, imaginary) pairs. Transforms are shared, so it holds nothing from one use to the next. */
  data: Float64Array;
  /** X_k = sum_j x_j exp(-2 pi i j k / n), with X_0 first. */
  forward(): void;
  /** Undoes `forward`, but for a factor of n. */
  inverse(): void;
}
