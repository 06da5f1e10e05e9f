import { besselExponent, besselIntegrand, logBesselK, type BesselIntegrand } from '../numeric/bessel-k.ts';
import type { Gig } from '../numeric/gig.ts';
import type { RandomStream } from './stream.ts';

/** The hat is cut into pieces of this share of the density's area; about 3% of proposals are then rejected. */
const PIECE_SHARE = 1 / 256;

/**
 * Exact GIG draws for any parameters. log X has a log-concave density, which is covered from its mode outward by strips
 * of equal area (Ahrens 1993) and an exponential tail on each side. Most draws fall under a strip's lower edge and cost
 * one exponential. Setting up costs as much as a thousand draws, so keep the sampler.
 */
export class GigSampler {
  private readonly integrand: BesselIntegrand;
  private readonly mode: number;
  /** For each piece: its inner end, its signed width (a tail's mean length), the hat's height, and the safe share of it. */
  private readonly starts: number[] = [];
  private readonly widths: number[] = [];
  private readonly heights: number[] = [];
  private readonly squeezes: number[] = [];

  constructor({ lambda, kappa, eta }: Gig) {
    this.integrand = besselIntegrand(lambda, kappa);
    this.mode = eta * Math.exp(this.integrand.peak);
    const area = 2 * Math.exp(logBesselK(lambda, kappa) - this.integrand.height) * PIECE_SHARE;
    if (!(area > 0 && eta > 0)) throw new RangeError(`GIG(${lambda}, ${kappa}, ${eta}) is not a law.`);
    this.cover(-1, area);
    this.cover(1, area);
  }

  draw(random: RandomStream): number {
    for (;;) {
      const piece = random.integer(this.starts.length);
      const level = random.uniform();
      const squeeze = this.squeezes[piece];
      const offset =
        level < squeeze
          ? this.starts[piece] + (this.widths[piece] * level) / squeeze
          : this.proposeAboveSqueeze(random, piece, level);
      if (!Number.isNaN(offset)) return this.mode * Math.exp(offset);
    }
  }

  fill(random: RandomStream, target: Float64Array): Float64Array {
    for (let i = 0; i < target.length; i++) target[i] = this.draw(random);
    return target;
  }

  /** NaN is a rejection. A negative squeeze marks a tail. */
  private proposeAboveSqueeze(random: RandomStream, piece: number, level: number): number {
    const inTail = this.squeezes[piece] < 0;
    const along = inTail ? random.exponential() : random.uniform();
    const offset = this.starts[piece] + this.widths[piece] * along;
    const hat = this.heights[piece] * (inTail ? Math.exp(-along) : 1);
    return level * hat < Math.exp(besselExponent(this.integrand, offset)) ? offset : NaN;
  }

  private cover(side: number, area: number): void {
    const { order, rising, falling } = this.integrand;
    for (let start = 0, height = 1; height > 0;) {
      const slope = Math.abs(order - rising * Math.exp(start) + falling * Math.exp(-start));
      if (height <= area * slope) return this.addPiece(start, side / slope, area * slope, -1);
      const width = (side * area) / height;
      const outerHeight = Math.exp(besselExponent(this.integrand, start + width));
      this.addPiece(start, width, height, outerHeight / height);
      start += width;
      height = outerHeight;
    }
  }

  private addPiece(start: number, width: number, height: number, squeeze: number): void {
    this.starts.push(start);
    this.widths.push(width);
    this.heights.push(height);
    this.squeezes.push(squeeze);
  }
}
