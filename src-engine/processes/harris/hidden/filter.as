// AssemblyScript. `npm run build` compiles it into filter-binary.ts.
//
// The steps of the hidden Harris filter, two levels to a 128-bit vector. kernel.ts lays out the memory and holds the
// same steps in plain code. `width` is a multiple of 4. Each function writes every step's total to `totals`.

@inline function across(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

@inline function densitiesAt(table: usize, offset: i32, phaseLength: i32): usize {
  return table + (<usize>((offset & 3) * phaseLength + (offset >> 2)) << 3);
}

export function advanceSingle(
  masses: usize, weights: usize, width: usize, stay: f64, total: f64,
  tables: usize, phaseLength: i32, offsets: usize, classes: usize, totals: usize, steps: usize,
): void {
  const renewed = f64x2.splat(1 - stay);
  for (let step: usize = 0; step < steps; step++) {
    const table = tables + (<usize>(load<u8>(classes + step) * phaseLength) << 5);
    const densities = densitiesAt(table, load<i32>(offsets + (step << 2)), phaseLength);
    const kept = f64x2.splat(stay / total);
    let even = f64x2.splat(0), odd = even;
    for (let at: usize = 0, end = width << 3; at < end; at += 32) {
      const mass = masses + at, weight = weights + at, density = densities + at;
      const first = f64x2.mul(
        f64x2.add(f64x2.mul(kept, v128.load(mass)), f64x2.mul(renewed, v128.load(weight))), v128.load(density));
      const second = f64x2.mul(
        f64x2.add(f64x2.mul(kept, v128.load(mass, 16)), f64x2.mul(renewed, v128.load(weight, 16))), v128.load(density, 16));
      v128.store(mass, first);
      v128.store(mass, second, 16);
      even = f64x2.add(even, first);
      odd = f64x2.add(odd, second);
    }
    total = across(f64x2.add(even, odd));
    store<f64>(totals + (step << 3), total);
  }
}

// `rungs` has four numbers a row: the shares that arrive from below, stay and arrive from above, and the row's sum.
// A row of zeros follows `masses` and `rungs`. `below` is room for one row.
export function advanceLadder(
  masses: usize, weights: usize, width: usize, stay: f64, total: f64,
  tables: usize, phaseLength: i32, offsets: usize, classes: usize, totals: usize, steps: usize,
  rungs: usize, rungCount: i32, rungStride: i32, below: usize,
): void {
  const rowBytes = width << 3;
  for (let step: usize = 0; step < steps; step++) {
    const table = tables + (<usize>(load<u8>(classes + step) * phaseLength) << 5);
    const kept = stay / total, renewal = (1 - stay) / total;
    let offset = load<i32>(offsets + (step << 2));
    let belowSum: f64 = 0;
    total = 0;
    for (let row = masses, rung = rungs, last = rungs + (<usize>rungCount << 5); rung < last; rung += 32) {
      const rising = load<f64>(rung), staying = load<f64>(rung, 8), falling = load<f64>(rung, 16);
      const ownSum = load<f64>(rung, 24);
      const renewed = f64x2.splat(renewal * (rising * belowSum + staying * ownSum + falling * load<f64>(rung, 56)));
      const fromBelow = f64x2.splat(kept * rising), fromOwn = f64x2.splat(kept * staying);
      const fromAbove = f64x2.splat(kept * falling);
      const densities = densitiesAt(table, offset, phaseLength), above = row + rowBytes;
      let sum = f64x2.splat(0);
      for (let at: usize = 0; at < rowBytes; at += 16) {
        const own = v128.load(row + at);
        const mass = f64x2.mul(v128.load(densities + at), f64x2.add(
          f64x2.add(f64x2.mul(fromBelow, v128.load(below + at)), f64x2.mul(fromOwn, own)),
          f64x2.add(f64x2.mul(fromAbove, v128.load(above + at)), f64x2.mul(renewed, v128.load(weights + at)))));
        v128.store(below + at, own);
        v128.store(row + at, mass);
        sum = f64x2.add(sum, mass);
      }
      const rowSum = across(sum);
      store<f64>(rung, rowSum, 24);
      total += rowSum;
      belowSum = ownSum;
      offset += rungStride;
      row = above;
    }
    store<f64>(totals + (step << 3), total);
  }
}
