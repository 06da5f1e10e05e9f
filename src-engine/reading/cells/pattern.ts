const encoder = new TextEncoder();

/** A short text to look for in UTF-8 bytes without decoding them. */
export class Pattern {
  length = 0;
  private readonly bytes = new Uint8Array(512);

  set(text: string): void {
    this.length = encoder.encodeInto(text, this.bytes).written;
  }

  copy(bytes: Uint8Array, start: number, end: number): void {
    this.length = end - start;
    for (let i = 0; i < this.length; i++) this.bytes[i] = bytes[start + i];
  }

  isAt(bytes: Uint8Array, start: number): boolean {
    for (let i = 0; i < this.length; i++) if (bytes[start + i] !== this.bytes[i]) return false;
    return true;
  }
}
