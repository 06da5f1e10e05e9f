import { categoricalSampler } from './categorical.ts';
import type { RandomStream } from './stream.ts';

interface Point {
  x: number;
  y: number;
}

interface Line extends Point {
  slope: number;
}

/** A stretch of the envelope, which is linear in logs. */
interface Piece {
  from: number;
  to: number;
  line: Line;
}

/** A log density this far below the first ones seen counts as outside the domain, which keeps slopes from overflowing. */
const DEPTH = 1e7;
/** After this many proposals the step gives up and stays where it is. */
const MOST_PROPOSALS = 100;

const heightOf = (line: Line, x: number): number => line.y + line.slope * (x - line.x);

/** Gilks, Best and Tan (1995), equation 5: on each interval, the higher of its chord and its neighbours' lower extension. */
function envelopeOf(points: Point[], lower: number, upper: number): Piece[] {
  const chords = points
    .slice(1)
    .map((next, i) => ({ ...next, slope: (next.y - points[i].y) / (next.x - points[i].x) }));
  const inner = chords.flatMap((chord, i): Piece[] => {
    const [from, to] = [points[i].x, chord.x];
    const [left, right] = [chords[i - 1], chords[i + 1]];
    if (left?.slope <= chord.slope || right?.slope >= chord.slope) return [{ from, to, line: chord }];
    if (!left || !right) return [{ from, to, line: left ?? right }];
    const crossing = from + ((to - from) * (chord.slope - right.slope)) / (left.slope - right.slope);
    return [
      { from, to: crossing, line: left },
      { from: crossing, to, line: right },
    ];
  });
  const last = chords[chords.length - 1];
  return [{ from: lower, to: points[0].x, line: chords[0] }, ...inner, { from: last.x, to: upper, line: last }];
}

function drawUnder(envelope: Piece[], random: RandomStream): number {
  const tops = envelope.map(({ from, to, line }) => Math.max(heightOf(line, from), heightOf(line, to)));
  const top = Math.max(...tops);
  const falls = envelope.map(({ from, to, line }) => Math.max(1e-12, Math.abs(line.slope) * (to - from)));
  const areas = envelope.map(
    ({ from, to }, i) => (Math.exp(tops[i] - top) * (from - to) * Math.expm1(-falls[i])) / falls[i],
  );
  const index = categoricalSampler(areas)(random);
  const { from, to, line } = envelope[index];
  const distance = ((from - to) * Math.log1p(random.uniform() * Math.expm1(-falls[index]))) / falls[index];
  return line.slope > 0 ? to - distance : from + distance;
}

/**
 * One step of adaptive rejection Metropolis sampling (Gilks, Best and Tan 1995) from `current`. For a log-concave density
 * it is an exact, independent draw. `knots` are the ends of the domain with at least three ascending starting points
 * between them, and must not depend on `current`.
 */
export function armsStep(
  logDensity: (x: number) => number,
  current: number,
  knots: number[],
  random: RandomStream,
): number {
  let [lower, upper] = [knots[0], knots[knots.length - 1]];
  const at = (x: number): Point => ({ x, y: logDensity(x) });
  const starts = knots.slice(1, -1).map(at);
  const floor = Math.max(...starts.map(({ y }) => y).filter(Number.isFinite)) - DEPTH;
  const points = starts.filter(({ y }) => y > floor);
  const edgeBetween = (inside: number, outside: number): number => {
    for (let halving = 0; halving < 12; halving++) {
      const middle = (inside + outside) / 2;
      if (logDensity(middle) > floor + DEPTH / 2) inside = middle;
      else outside = middle;
    }
    return outside;
  };
  for (let proposal = 0; points.length >= 3 && proposal < MOST_PROPOSALS; proposal++) {
    const envelope = envelopeOf(points, lower, upper);
    const excess = ({ x, y }: Point): number =>
      y - heightOf((envelope.find(({ to }) => x <= to) ?? envelope[0]).line, x);
    const candidate = at(drawUnder(envelope, random));
    if (excess(candidate) > -random.exponential()) {
      const logRatio = Math.max(0, excess(candidate)) - Math.max(0, excess(at(current)));
      return logRatio > -random.exponential() ? candidate.x : current;
    }
    const [first, last] = [points[0].x, points[points.length - 1].x];
    if (candidate.y > floor && points.every(({ x }) => x !== candidate.x)) points.push(candidate);
    else if (candidate.x < first) lower = edgeBetween(first, candidate.x);
    else if (candidate.x > last) upper = edgeBetween(last, candidate.x);
    else break;
    points.sort((a, b) => a.x - b.x);
  }
  return current;
}
