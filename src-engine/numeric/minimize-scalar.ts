const GOLDEN = (3 - Math.sqrt(5)) / 2;

/** A local minimum on [lower, upper] to within `tolerance`, by golden sections and parabolas (Brent 1973, chapter 5). */
export function minimizeScalar(
  objective: (x: number) => number,
  lower: number,
  upper: number,
  tolerance = 1e-8,
): { point: number; value: number } {
  const probe = (point: number): { point: number; value: number } => {
    const value = objective(point);
    return { point, value: Number.isNaN(value) ? Infinity : value };
  };
  let best = probe(lower + GOLDEN * (upper - lower));
  let second = best;
  let third = best;
  let move = 0;
  let earlierMove = 0;
  for (;;) {
    const least = tolerance / 2 + 1e-12 * Math.abs(best.point);
    if (!(Math.max(best.point - lower, upper - best.point) > 2 * least)) return best;
    const near = (best.point - second.point) * (best.value - third.value);
    const far = (best.point - third.point) * (best.value - second.value);
    const toVertex = ((best.point - third.point) * far - (best.point - second.point) * near) / (2 * (near - far));
    const inside = best.point + toVertex > lower + least && best.point + toVertex < upper - least;
    if (inside && Math.abs(earlierMove) > least && Math.abs(toVertex) < Math.abs(earlierMove) / 2) {
      earlierMove = move;
      move = toVertex;
    } else {
      earlierMove = (best.point < (lower + upper) / 2 ? upper : lower) - best.point;
      move = GOLDEN * earlierMove;
    }
    const next = probe(best.point + (Math.abs(move) >= least ? move : move < 0 ? -least : least));
    if (next.value <= best.value) {
      if (next.point < best.point) upper = best.point;
      else lower = best.point;
      [best, second, third] = [next, best, second];
    } else {
      if (next.point < best.point) lower = next.point;
      else upper = next.point;
      if (next.value <= second.value || second === best) [second, third] = [next, second];
      else if (next.value <= third.value || third === best || third === second) third = next;
    }
  }
}
