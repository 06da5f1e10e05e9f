import { Pattern } from './cells/pattern.ts';
import { type CellSplitter, cleanCell, textBetween } from './cells/split.ts';
import { LIMITS, tooMany } from './limits.ts';

/** `first` keeps the first symbol met. */
export type SymbolChoice = 'all' | 'first' | { symbol: string };

/** Reads the symbol column of a long file: counts each symbol's rows, and tells which rows to keep. */
export class SymbolFilter {
  readonly counts = new Map<string, number>();
  /** Of the last cell read. An empty cell continues the symbol above it. */
  keeps = true;
  private symbol = '';
  private choice: SymbolChoice;
  private readonly written = new Pattern();
  private readonly splitter: CellSplitter;
  private readonly file: string;

  constructor(file: string, splitter: CellSplitter, choice: SymbolChoice) {
    this.file = file;
    this.splitter = splitter;
    this.choice = choice;
  }

  /** Gives the index of the cell's end. */
  read(bytes: Uint8Array, start: number): number {
    const end = this.splitter.cellEnd(bytes, start);
    if (end - start === this.written.length && this.written.isAt(bytes, start)) return end;
    const text = textBetween(bytes, start, Math.min(end, start + 100));
    this.written.set(text);
    this.symbol = cleanCell(text).normalize().toUpperCase() || this.symbol;
    this.keeps = typeof this.choice === 'string' || this.symbol === this.choice.symbol;
    return end;
  }

  /** Call once for each row that has a time, so that footers and repeated headers name no symbols. */
  count(): void {
    if (this.symbol === '') return;
    if (this.choice === 'first') this.choice = { symbol: this.symbol };
    this.counts.set(this.symbol, (this.counts.get(this.symbol) ?? 0) + 1);
    if (this.counts.size > LIMITS.symbols && this.choice !== 'all') throw tooMany(this.file, 'symbols');
    if (this.counts.size > LIMITS.symbols) this.counts.delete(this.symbol);
  }
}
