import { GrowingColumn } from '../numeric/growing-column.ts';
import type { DateCode } from './cells/dates.ts';
import { LIMITS, tooMany } from './limits.ts';

/** Stretches of rows with one written date and offset. Dates wait here until the whole file has settled their order. */
export interface DateRuns {
  firstRow: Float64Array;
  line: Float64Array;
  code: Float64Array;
  /** NaN where none is written. */
  offset: Float64Array;
}

/** Columns that fill a row at a time. Column 0 is the time. */
export class RowStore {
  length = 0;
  columns: Float64Array[];
  private readonly file: string;
  private readonly runs = [0, 1, 2, 3].map(() => new GrowingColumn());
  private code = NaN;
  private offset = NaN;

  constructor(file: string, width: number) {
    this.file = file;
    this.columns = Array.from({ length: width }, () => new Float64Array(1024));
  }

  isFull(): boolean {
    return this.length === this.columns[0].length;
  }

  /** States the date and offset of the rows from the next on. */
  setDate(code: DateCode, offset: number, line: number): void {
    if (code === this.code && Object.is(offset, this.offset)) return;
    [this.length, line, code, offset].forEach((value, index) => this.runs[index].push(value));
    this.code = code;
    this.offset = offset;
  }

  dateRuns(): DateRuns {
    const [firstRow, line, code, offset] = this.runs.map((column) => column.view());
    return { firstRow, line, code, offset };
  }

  /**
   * `done` is the share of the file read so far, from which the final length is foreseen. Doubling would copy a large
   * import many times over; room that is never written costs no memory.
   */
  grow(done: number): void {
    if (this.length >= LIMITS.rows) throw tooMany(this.file, 'rows');
    const foreseen = done > 0 ? (1.15 * this.length) / done : 4 * this.length;
    const capacity = Math.min(LIMITS.rows, Math.ceil(Math.max(foreseen, 1.25 * this.length)));
    this.columns.forEach((column, index) => {
      this.columns[index] = new Float64Array(capacity);
      this.columns[index].set(column);
    });
  }
}
