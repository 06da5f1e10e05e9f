import { besselExponent, besselIntegrand, logBesselK, type BesselIntegrand } from '../numeric/bessel-k.ts';
import type { Gig } from '../numeric/gig.ts';
import type { RandomStream } from './stream.ts';

/** The hat is cut into pieces of this share of the density's area; about 3% of proposals are then rejected. */
const PIECE_SHARE = 1 / 256;

/** In place of a safe share, which a tail does not have. */
const TAIL = -1;

/** Up to this width, the series of e^x to its eighth power is out by less than 1e-16. */
const NARROW = 1 / 16;
const BATCH_LENGTH = 1024;

/** The pieces on one side of the mode. */
function cover(integrand: BesselIntegrand, side: number, area: number): number[] {
  const { order, rising, falling } = integrand;
  const pieces = [];
  for (let start = 0, height = 1; height > 0;) {
    const slope = Math.abs(order - rising * Math.exp(start) + falling * Math.exp(-start));
    if (height <= area * slope) return [...pieces, start, side / slope, area * slope, TAIL];
    const width = (side * area) / height;
    const outerHeight = Math.exp(besselExponent(integrand, start + width));
    pieces.push(start, width, height, outerHeight / height);
    start += width;
    height = outerHeight;
  }
  return pieces;
}

/** e^x. Over a narrow strip its series is exact to rounding, and spares the call out to Math.exp. */
export function exponentialOf(x: number): number {
  if (Math.abs(x) > NARROW) return Math.exp(x);
  const square = x * x;
  const high = 1 / 720 + x * (1 / 5040) + square * (1 / 40320);
  return 1 + x + square * (1 / 2 + x * (1 / 6) + square * (1 / 24 + x * (1 / 120) + square * high));
}

/**
 * Exact GIG draws for any parameters. log X has a log-concave density, which is covered from its mode outward by strips
 * of equal area (Ahrens 1993) and an exponential tail on each side. Most draws fall under a strip's lower edge and cost
 * one exponential. Setting up costs as much as some thousand draws, so keep the sampler.
 */
export class GigSampler {
  private readonly integrand: BesselIntegrand;
  private readonly mode: number;
  private readonly pieceCount: number;
  /** Four numbers a piece: its inner end, signed width (a tail's mean length), the hat's height, and its safe share. */
  private readonly pieces: Float64Array;
  /** X at each piece's inner end. */
  private readonly innerEnds: Float64Array;

  constructor({ lambda, kappa, eta }: Gig) {
    this.integrand = besselIntegrand(lambda, kappa);
    this.mode = eta * Math.exp(this.integrand.peak);
    const area = 2 * Math.exp(logBesselK(lambda, kappa) - this.integrand.height) * PIECE_SHARE;
    if (!(area > 0 && eta > 0)) throw new RangeError(`GIG(${lambda}, ${kappa}, ${eta}) is not a law.`);
    this.pieces = Float64Array.from([-1, 1].flatMap((side) => cover(this.integrand, side, area)));
    this.pieceCount = this.pieces.length / 4;
    this.innerEnds = new Float64Array(this.pieceCount).map((_, i) => this.mode * Math.exp(this.pieces[4 * i]));
  }

  draw(random: RandomStream): number {
    return this.drawFrom(random.uniform(), random);
  }

  fill(random: RandomStream, target: Float64Array): Float64Array {
    random.fillUniform(target);
    // In batches, so that the loop is compiled as a whole function.
    for (let start = 0; start < target.length; start += BATCH_LENGTH) {
      this.fillBatch(random, target.subarray(start, start + BATCH_LENGTH));
    }
    return target;
  }

  private fillBatch(random: RandomStream, batch: Float64Array): void {
    for (let i = 0; i < batch.length; i++) batch[i] = this.drawFrom(batch[i], random);
  }

  /** One uniform chooses the piece, the level under the hat and, below the safe share, the place as well. */
  private drawFrom(uniform: number, random: RandomStream): number {
    const { pieces } = this;
    const position = uniform * this.pieceCount;
    const at = 4 * (position | 0);
    const level = position - (position | 0);
    if (level < pieces[at + 3])
      return this.innerEnds[at >> 2] * exponentialOf((pieces[at + 1] * level) / pieces[at + 3]);
    return +this.drawAboveSafeShare(at, level, random);
  }

  private drawAboveSafeShare(at: number, level: number, random: RandomStream): number {
    const { pieces } = this;
    const inTail = pieces[at + 3] === TAIL;
    const along = inTail ? random.exponential() : random.uniform();
    const offset = pieces[at] + pieces[at + 1] * along;
    const hat = pieces[at + 2] * (inTail ? Math.exp(-along) : 1);
    const accepted = level * hat < Math.exp(besselExponent(this.integrand, offset));
    return accepted ? this.mode * Math.exp(offset) : this.draw(random);
  }
}
