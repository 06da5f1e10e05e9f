import { z } from 'zod';
import { InputError } from '../../src-engine/core/errors.ts';
import type { Report, Table } from '../../src-engine/core/report.ts';
import type { TaskResult } from '../../src-engine/tasks/task.ts';
import { readColumn, writeColumn } from './columns.ts';
import type { Database } from './project-file.ts';
import { checked, parseJson, reportShape, tableShape } from './stored-shapes.ts';
import { summaryJson } from './summary-json.ts';

/** Each Float64Array is stored once, as blobs, and the JSON refers to it by name. */
export function writeResult(database: Database, runId: number, result: TaskResult): void {
  const names = new Map<Float64Array, string>();
  const encode = (part: unknown): string =>
    JSON.stringify(part, (key, value: unknown) => {
      if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
      if (value instanceof Float64Array) {
        if (!names.has(value)) names.set(value, String(names.size));
        return { $column: names.get(value) };
      }
      if (ArrayBuffer.isView(value) || value instanceof Map || value instanceof Set || typeof value === 'function') {
        throw new Error(`A result must be plain data, but "${key}" is a ${value.constructor.name}.`);
      }
      return value;
    });
  database
    .prepare('INSERT INTO results (run_id, summary, report, exports, state) VALUES (?, ?, ?, ?, ?)')
    .run(
      runId,
      summaryJson(result.summary),
      ...[result.report, result.exports ?? [], result.state ?? null].map(encode),
    );
  for (const [values, name] of names) writeColumn(database, { kind: 'run', id: runId }, name, values);
}

/** A run's result. Each part is read when it is asked for, since some are large. */
export interface StoredResult {
  summary(): unknown;
  report(): Report;
  exports(): Table[];
  state(): unknown;
}

export function openResult(database: Database, runId: number): StoredResult {
  const row = database.prepare<[number], Record<string, unknown>>('SELECT * FROM results WHERE run_id = ?').get(runId);
  if (!row) throw new InputError(`Run ${runId} has no result: it did not finish.`, 'Repeat it.');
  const columns = new Map<string, Float64Array>();
  const revive = (_: string, value: unknown): unknown => {
    const { $number, $column } = (value ?? {}) as Record<string, unknown>;
    if (typeof $number === 'string') return Number($number);
    if (typeof $column !== 'string') return value;
    if (!columns.has($column)) columns.set($column, readColumn(database, { kind: 'run', id: runId }, $column));
    return columns.get($column);
  };
  const subject = `the result of run ${runId}`;
  return {
    summary: () => parseJson(row.summary),
    report: () => checked(reportShape, parseJson(row.report, revive), subject),
    exports: () => checked(z.array(tableShape), parseJson(row.exports, revive), subject),
    state: () => parseJson(row.state, revive),
  };
}
