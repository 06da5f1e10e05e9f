// AssemblyScript. `npm run build` compiles it into filter-binary.ts.
//
// The steps of the hidden Harris filter, two levels to a 128-bit vector. kernel.ts lays out the memory and holds the
// same steps in plain code. `width` is a multiple of 8.
//
// The masses are divided by their total only when it strays beyond LIMIT, which keeps the division out of the chain of
// dependent operations. `totals` receives the number of such totals, those totals, and then the last one.

const LIMIT: f64 = 1e50;

@inline function strays(total: f64): bool {
  return total > LIMIT || total < 1 / LIMIT;
}

@inline function updated(mass: v128, weight: v128, density: v128, kept: v128, renewed: v128): v128 {
  return f64x2.mul(f64x2.add(f64x2.mul(kept, mass), f64x2.mul(renewed, weight)), density);
}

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
  let count: usize = 0;
  for (let step: usize = 0; step < steps; step++) {
    const table = tables + (<usize>(load<u8>(classes + step) * phaseLength) << 5);
    let density = densitiesAt(table, load<i32>(offsets + (step << 2)), phaseLength);
    let kept = f64x2.splat(stay);
    if (strays(total)) {
      store<f64>(totals + (++count << 3), total);
      kept = f64x2.splat(stay / total);
      total = 1;
    }
    const renewed = f64x2.splat((1 - stay) * total);
    let a = f64x2.splat(0), b = a, c = a, d = a;
    for (let mass = masses, weight = weights, end = masses + (width << 3); mass < end; mass += 64) {
      const first = updated(v128.load(mass, 0), v128.load(weight, 0), v128.load(density, 0), kept, renewed);
      v128.store(mass, first, 0);
      a = f64x2.add(a, first);
      const second = updated(v128.load(mass, 16), v128.load(weight, 16), v128.load(density, 16), kept, renewed);
      v128.store(mass, second, 16);
      b = f64x2.add(b, second);
      const third = updated(v128.load(mass, 32), v128.load(weight, 32), v128.load(density, 32), kept, renewed);
      v128.store(mass, third, 32);
      c = f64x2.add(c, third);
      const fourth = updated(v128.load(mass, 48), v128.load(weight, 48), v128.load(density, 48), kept, renewed);
      v128.store(mass, fourth, 48);
      d = f64x2.add(d, fourth);
      weight += 64;
      density += 64;
    }
    total = across(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
  }
  store<f64>(totals, <f64>count);
  store<f64>(totals + (count << 3), total, 8);
}

// `rungs` has four numbers a row: the shares that arrive from below, stay and arrive from above, and the row's sum.
// A row of zeros follows `masses` and `rungs`. `below` is room for one row.
export function advanceLadder(
  masses: usize, weights: usize, width: usize, stay: f64, total: f64,
  tables: usize, phaseLength: i32, offsets: usize, classes: usize, totals: usize, steps: usize,
  rungs: usize, rungCount: i32, rungStride: i32, below: usize,
): void {
  const rowBytes = width << 3;
  let count: usize = 0;
  for (let step: usize = 0; step < steps; step++) {
    const table = tables + (<usize>(load<u8>(classes + step) * phaseLength) << 5);
    let kept = stay, renewal = 1 - stay;
    if (strays(total)) {
      store<f64>(totals + (++count << 3), total);
      kept /= total;
      renewal /= total;
    }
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
  }
  store<f64>(totals, <f64>count);
  store<f64>(totals + (count << 3), total, 8);
}
