// AssemblyScript. `npm run build` compiles it into power-binary.ts.
//
// Powers of numbers in (0, 1), two to a 128-bit vector, as exp(exponent ln u). Both functions are reduced to a short
// range by powers of two and summed there as series, without a branch. The constants are read from a table that
// power.ts lays out, because V8 would rebuild a literal vector at every use.

const ONE = 0, BELOW_ONE = 1, TWO_TO_52 = 2, EXPONENT_BIAS = 3, LN2 = 4, LOG2E = 5, ROUNDER = 6, LEAST = 7;
const LOG_SERIES = 8, EXP_SERIES = 18;

@inline function constant(table: usize, index: i32): v128 {
  return v128.load(table + (<usize>index << 4));
}

// Five coefficients, every second one from `first` on, as a polynomial in x.
@inline function fiveTerms(table: usize, first: i32, x: v128, beyond: v128): v128 {
  let total = f64x2.add(beyond, constant(table, first + 8));
  total = f64x2.add(f64x2.mul(total, x), constant(table, first + 6));
  total = f64x2.add(f64x2.mul(total, x), constant(table, first + 4));
  total = f64x2.add(f64x2.mul(total, x), constant(table, first + 2));
  return f64x2.add(f64x2.mul(total, x), constant(table, first));
}

// With u = 2^k m and m between 1 / sqrt(2) and sqrt(2), ln m = 2 atanh(s) for s = (m - 1) / (m + 1).
@inline function logarithm(table: usize, u: v128): v128 {
  const one = constant(table, ONE), zero = f64x2.splat(0);
  const biased = i64x2.shr_u(i64x2.add(u, i64x2.sub(one, constant(table, BELOW_ONE))), 52);
  const m = i64x2.add(i64x2.sub(u, i64x2.shl(biased, 52)), one);
  const k = f64x2.sub(v128.or(biased, constant(table, TWO_TO_52)), constant(table, EXPONENT_BIAS));
  const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
  const z = f64x2.mul(s, s), zz = f64x2.mul(z, z);
  const series = f64x2.add(fiveTerms(table, LOG_SERIES, zz, zero), f64x2.mul(z, fiveTerms(table, LOG_SERIES + 1, zz, zero)));
  return f64x2.add(f64x2.mul(k, constant(table, LN2)), f64x2.mul(s, series));
}

// For y <= 0. A result below the least normal number is 0.
@inline function exponential(table: usize, y: v128): v128 {
  const shifted = f64x2.add(f64x2.mul(y, constant(table, LOG2E)), constant(table, ROUNDER));
  const r = f64x2.sub(y, f64x2.mul(f64x2.sub(shifted, constant(table, ROUNDER)), constant(table, LN2)));
  const z = f64x2.mul(r, r);
  const even = fiveTerms(table, EXP_SERIES, z, f64x2.mul(z, constant(table, EXP_SERIES + 10)));
  const odd = fiveTerms(table, EXP_SERIES + 1, z, f64x2.mul(z, constant(table, EXP_SERIES + 11)));
  const result = i64x2.add(f64x2.add(even, f64x2.mul(r, odd)), i64x2.shl(shifted, 52));
  return v128.and(result, f64x2.gt(y, constant(table, LEAST)));
}

// Two passes keep each chain of dependent operations short enough for the processor to overlap several.
export function raise(table: usize, values: usize, count: usize, exponent: f64): void {
  const end = values + (count << 3), power = f64x2.splat(exponent);
  for (let at = values; at < end; at += 16) v128.store(at, f64x2.mul(logarithm(table, v128.load(at)), power));
  for (let at = values; at < end; at += 16) v128.store(at, exponential(table, v128.load(at)));
}
