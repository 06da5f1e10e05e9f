import seedrandom from 'seedrandom';

// Ziggurat of 128 layers for the normal law (Marsaglia and Tsang 2000, in Doornik's 2005 form).
const TAIL_START = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;
const edges = new Float64Array(129);
edges[0] = LAYER_AREA / Math.exp(-0.5 * TAIL_START ** 2);
edges[1] = TAIL_START;
for (let i = 2; i < 128; i++) {
  edges[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / edges[i - 1] + Math.exp(-0.5 * edges[i - 1] ** 2)));
}

/** A layer's width for one unit of the 25 bits that place a draw in it. */
const unitWidths = edges.map((edge) => edge / 16777216);
const heights = edges.map((edge) => Math.exp(-0.5 * edge * edge));

const BLOCK_LENGTH = 256;

/** xoshiro128++ (Blackman and Vigna 2021), made a block at a time so that its state stays in registers. */
export class RandomStream {
  private readonly state: Int32Array;
  private readonly block = new Int32Array(BLOCK_LENGTH);
  private position = BLOCK_LENGTH;

  constructor(state: Int32Array) {
    this.state = state;
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    if (this.position === BLOCK_LENGTH) this.refill();
    return this.block[this.position++];
  }

  /** Uniform on the open interval (0, 1), with 32 bits of resolution. */
  uniform(): number {
    return (this.bits() + 2147483648.5) / 4294967296;
  }

  /** The same draws as repeated calls of `uniform`. */
  fillUniform(target: Float64Array): Float64Array {
    const { block } = this;
    for (let i = 0; i < target.length;) {
      if (this.position === BLOCK_LENGTH) this.refill();
      const end = Math.min(BLOCK_LENGTH, this.position + target.length - i);
      for (let { position } = this; position < end; position++)
        target[i++] = (block[position] + 2147483648.5) / 4294967296;
      this.position = end;
    }
    return target;
  }

  /** Uniform on 0, ..., count - 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Exponential with mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Standard normal. The layer and the position within it take separate bits of one word. */
  normal(): number {
    const bits = this.bits();
    const layer = bits & 127;
    const candidate = ((bits >> 7) + 0.5) * unitWidths[layer];
    return Math.abs(candidate) < edges[layer + 1] ? candidate : +this.normalAtEdge(candidate, layer);
  }

  /** The same draws as repeated calls of `normal`. The inner loop makes no calls, so it runs in registers. */
  fillNormal(target: Float64Array): Float64Array {
    const { block } = this;
    const count = target.length;
    for (let i = 0; i < count;) {
      let { position } = this;
      for (const end = Math.min(BLOCK_LENGTH, position + count - i); position < end; position++) {
        const bits = block[position];
        const layer = bits & 127;
        const candidate = ((bits >> 7) + 0.5) * unitWidths[layer];
        if (Math.abs(candidate) >= edges[layer + 1]) break;
        target[i++] = candidate;
      }
      this.position = position;
      if (i < count) target[i++] = this.normal();
    }
    return target;
  }

  private normalAtEdge(candidate: number, layer: number): number {
    if (layer === 0) {
      for (;;) {
        const excess = this.exponential() / TAIL_START;
        if (2 * this.exponential() > excess * excess) return Math.sign(candidate) * (TAIL_START + excess);
      }
    }
    const height = heights[layer + 1] + this.uniform() * (heights[layer] - heights[layer + 1]);
    return height < Math.exp(-0.5 * candidate * candidate) ? candidate : this.normal();
  }

  private refill(): void {
    const { state, block } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let i = 0; i < BLOCK_LENGTH; i++) {
      const sum = (a + d) | 0;
      block[i] = ((sum << 7) | (sum >>> 25)) + a;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
    this.position = 0;
  }
}

/** The stream that (seed, name) stands for. Different names give independent streams. */
export function createStream(seed: string | number, name = ''): RandomStream {
  const source = seedrandom(`${seed}#${name}`);
  return new RandomStream(Int32Array.of(source.int32(), source.int32(), source.int32(), source.int32() | 1));
}
