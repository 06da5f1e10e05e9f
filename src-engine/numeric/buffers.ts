/** Where a computation takes its columns from. */
export interface Buffers {
  /** A column of zeros. */
  take(length: number): Float64Array;
}

export const freshBuffers: Buffers = { take: (length) => new Float64Array(length) };

/**
 * Hands out the same columns round after round. Touching new memory costs more than simulating a path into it, so a
 * loop that keeps only a summary or a copy of each path recycles them.
 */
export class ReusedBuffers implements Buffers {
  private readonly columns: Float64Array[] = [];
  private taken = 0;

  take(length: number): Float64Array {
    const index = this.taken++;
    if (this.columns[index]?.length === length) return this.columns[index].fill(0);
    return (this.columns[index] = new Float64Array(length));
  }

  /** Starts a new round, which overwrites every column taken so far. */
  recycle(): void {
    this.taken = 0;
  }
}
