import type { Axis, TableColumn } from '../core/report.ts';
import type { Timeline } from '../evaluation/timeline.ts';

/** The dates of `rows` as a table's column, or their numbers where the data have no dates. */
export function timeColumn({ dated, format, times }: Timeline, key: string, rows: Float64Array): TableColumn {
  if (!dated) return { key, label: 'Step', format: 'integer', values: rows.map((row) => row + 1) };
  return { key, label: format === 'date' ? 'Date' : 'Slot ending', format, values: rows.map((row) => times[row]) };
}

export function timeAxis({ dated, format, zone, times }: Timeline, rows: Float64Array): Axis {
  if (!dated) return { scale: 'linear', label: 'Step', values: rows.map((row) => row + 1) };
  return { scale: 'time', format, zone, values: rows.map((row) => times[row]) };
}
