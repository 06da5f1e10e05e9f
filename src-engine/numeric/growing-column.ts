/** A column that takes one value at a time, for filters that follow a growing history. */
export class GrowingColumn {
  length = 0;
  private buffer = new Float64Array(1024);

  push(value: number): void {
    if (this.length === this.buffer.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.length++] = value;
  }

  /** The values so far, without a copy. Later pushes leave the view as it is. */
  view(): Float64Array {
    return this.buffer.subarray(0, this.length);
  }
}
