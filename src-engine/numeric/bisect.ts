/** Where an increasing function crosses zero in [lower, upper], to 1e-15 of that range; the nearer end if it does not. */
export function bisect(increasing: (x: number) => number, lower: number, upper: number): number {
  let width = upper - lower;
  let left = lower;
  for (let iteration = 0; iteration < 50; iteration++) {
    width /= 2;
    if (increasing(left + width) < 0) left += width;
  }
  return left + width / 2;
}
