// AssemblyScript. `npm run build` compiles it into fft-binary.ts.
//
// A radix-4 Fourier transform in place, with one complex double in each 128-bit vector. The forward transform decimates
// in frequency and leaves its output in digit-reversed order, from which the inverse decimates in time (Gentleman and
// Sande 1966), so nothing is ever permuted. Sizes count complex numbers; all other arguments are addresses.
//
// The twiddle table holds, for each block size n, n / 4, ... above 4 and each j below a quarter of it, the three
// numbers w^j, w^2j and w^3j, where w = exp(-2 pi i / block size).

// Blocks of up to this size fit the first-level cache, and are finished stage by stage rather than by recursion.
const CACHED_SIZE: usize = 512;

@inline function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

@inline function timesI(z: v128): v128 {
  return v128.xor(swap(z), f64x2(-0.0, 0.0));
}

@inline function times(z: v128, factor: usize): v128 {
  return f64x2.add(f64x2.mul(z, v128.load64_splat(factor)), f64x2.mul(timesI(z), v128.load64_splat(factor, 8)));
}

@inline function timesConjugate(z: v128, factor: usize): v128 {
  return f64x2.sub(f64x2.mul(z, v128.load64_splat(factor)), f64x2.mul(timesI(z), v128.load64_splat(factor, 8)));
}

function forwardStage(data: usize, size: usize, block: usize, twiddles: usize): void {
  const quarter = block << 2;
  for (let start = data, end = data + (size << 4); start < end; start += block << 4) {
    for (let p = start, w = twiddles, last = start + quarter; p < last; p += 16, w += 48) {
      const q = p + quarter, r = q + quarter, s = r + quarter;
      const a = v128.load(p), b = v128.load(q), c = v128.load(r), d = v128.load(s);
      const evenSum = f64x2.add(a, c), evenGap = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d), oddGap = timesI(f64x2.sub(b, d));
      v128.store(p, f64x2.add(evenSum, oddSum));
      v128.store(q, times(f64x2.sub(evenGap, oddGap), w));
      v128.store(r, times(f64x2.sub(evenSum, oddSum), w + 16));
      v128.store(s, times(f64x2.add(evenGap, oddGap), w + 32));
    }
  }
}

function inverseStage(data: usize, size: usize, block: usize, twiddles: usize): void {
  const quarter = block << 2;
  for (let start = data, end = data + (size << 4); start < end; start += block << 4) {
    for (let p = start, w = twiddles, last = start + quarter; p < last; p += 16, w += 48) {
      const q = p + quarter, r = q + quarter, s = r + quarter;
      const a = v128.load(p), b = timesConjugate(v128.load(q), w);
      const c = timesConjugate(v128.load(r), w + 16), d = timesConjugate(v128.load(s), w + 32);
      const evenSum = f64x2.add(a, c), evenGap = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d), oddGap = timesI(f64x2.sub(b, d));
      v128.store(p, f64x2.add(evenSum, oddSum));
      v128.store(q, f64x2.add(evenGap, oddGap));
      v128.store(r, f64x2.sub(evenSum, oddSum));
      v128.store(s, f64x2.sub(evenGap, oddGap));
    }
  }
}

// Blocks of 2 or 4 need no twiddles. Their transform serves as its own inverse if the odd outputs change places.
function shortestStage(data: usize, size: usize, block: usize, isInverse: bool): void {
  const end = data + (size << 4);
  if (block == 2) {
    for (let p = data; p < end; p += 32) {
      const a = v128.load(p), b = v128.load(p, 16);
      v128.store(p, f64x2.add(a, b));
      v128.store(p, f64x2.sub(a, b), 16);
    }
    return;
  }
  const minus: usize = isInverse ? 48 : 16, plus: usize = isInverse ? 16 : 48;
  for (let p = data; p < end; p += 64) {
    const a = v128.load(p), b = v128.load(p, 16), c = v128.load(p, 32), d = v128.load(p, 48);
    const evenSum = f64x2.add(a, c), evenGap = f64x2.sub(a, c);
    const oddSum = f64x2.add(b, d), oddGap = timesI(f64x2.sub(b, d));
    v128.store(p, f64x2.add(evenSum, oddSum));
    v128.store(p + minus, f64x2.sub(evenGap, oddGap));
    v128.store(p, f64x2.sub(evenSum, oddSum), 32);
    v128.store(p + plus, f64x2.add(evenGap, oddGap));
  }
}

// Transforms each block of `block` numbers among the `size` at `data`.
export function forward(data: usize, size: usize, block: usize, twiddles: usize): void {
  if (block <= 4) return shortestStage(data, size, block, false);
  forwardStage(data, size, block, twiddles);
  const part = block > CACHED_SIZE ? block >> 2 : size;
  for (let done: usize = 0; done < size; done += part) forward(data + (done << 4), part, block >> 2, twiddles + block * 12);
}

export function inverse(data: usize, size: usize, block: usize, twiddles: usize): void {
  if (block <= 4) return shortestStage(data, size, block, true);
  const part = block > CACHED_SIZE ? block >> 2 : size;
  for (let done: usize = 0; done < size; done += part) inverse(data + (done << 4), part, block >> 2, twiddles + block * 12);
  inverseStage(data, size, block, twiddles);
}

// The steps of a convolution around the transform, which numeric/convolution-steps.ts describes.

export function fold(values: usize, twist: usize, target: usize, size: usize): void {
  for (let j: usize = 0; j < size; j++) {
    const real = values + (j << 3);
    const pair = v128.load64_lane(real + (size << 3), v128.load64_zero(real), 1);
    v128.store(target + (j << 4), times(pair, twist + (j << 4)));
  }
}

export function unfold(data: usize, twist: usize, target: usize, size: usize): void {
  for (let j: usize = 0; j < size; j++) {
    v128.store64_lane(target + (j << 3), timesConjugate(v128.load(data + (j << 4)), twist + (j << 4)), 1);
  }
}

export function addProduct(target: usize, left: usize, right: usize, size: usize): void {
  for (let at: usize = 0; at < size << 4; at += 16) {
    v128.store(target + at, f64x2.add(v128.load(target + at), times(v128.load(left + at), right + at)));
  }
}
