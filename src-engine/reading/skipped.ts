const LINES_KEPT = 20;

export const SKIP_REASONS = {
  missing: 'The value is missing',
  unreadable: 'The value is not a number',
  notPositive: 'The value is zero or negative',
  time: 'No valid date or time',
  tooWide: 'More cells than the other rows',
  cutShort: 'The line is cut short',
};

export type SkipReason = keyof typeof SKIP_REASONS;

export interface SkippedRows {
  reason: string;
  count: number;
  /** The first few. */
  lines: number[];
}

/** Counts the rows that a table's reading leaves out. */
export class SkipLog {
  private readonly entries = new Map<SkipReason, SkippedRows>();

  add(reason: SkipReason, line: number): void {
    let entry = this.entries.get(reason);
    if (!entry) this.entries.set(reason, (entry = { reason: SKIP_REASONS[reason], count: 0, lines: [] }));
    if (entry.count++ < LINES_KEPT) entry.lines.push(line);
  }

  /** The commonest reason first. */
  list(): SkippedRows[] {
    return [...this.entries.values()].sort((a, b) => b.count - a.count);
  }
}
