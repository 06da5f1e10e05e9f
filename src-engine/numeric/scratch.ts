const SLAB_LENGTH = 16_384;

let slab = new Float64Array(0);
let used = 0;

/**
 * Zeros for a short-lived result. A backtest needs hundreds of small arrays at each origin, and giving each a buffer of
 * its own takes a quarter of its time, so they are cut from a shared one. Copy one before keeping it for long.
 */
export function scratch(length: number): Float64Array {
  if (length > SLAB_LENGTH / 8) return new Float64Array(length);
  if (used + length > slab.length) [slab, used] = [new Float64Array(SLAB_LENGTH), 0];
  return slab.subarray(used, (used += length));
}
