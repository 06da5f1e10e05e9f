import { z } from 'zod';
import { InputError } from '../../src-engine/core/errors.ts';
import type { Report, Table } from '../../src-engine/core/report.ts';
import type { TaskResult } from '../../src-engine/tasks/task.ts';
import { checksum } from './checksum.ts';
import { readColumn, writeColumn } from './columns.ts';
import { DamageError } from './file-errors.ts';
import { fromFormat1 } from './format-1-fits.ts';
import type { Database } from './project-file.ts';
import { MIGRATIONS } from './schema.ts';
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
        return { $column: names.get(value), length: value.length };
      }
      if (ArrayBuffer.isView(value) || value instanceof Map || value instanceof Set || typeof value === 'function') {
        throw new Error(`A result must be plain data, but "${key}" is a ${value.constructor.name}.`);
      }
      return value;
    });
  const texts = [
    summaryJson(result.summary),
    ...[result.report, result.exports ?? [], result.state ?? null].map(encode),
  ];
  database
    .prepare(
      'INSERT INTO results (run_id, summary, report, exports, state, sha256, format) VALUES (?, ?, ?, ?, ?, ?, ?)',
    )
    .run(runId, ...texts, checksum(...texts), MIGRATIONS.length);
  for (const [values, name] of names) writeColumn(database, { kind: 'run', id: runId }, name, values);
}

/** A run's result. Each part is read when it is asked for, since some are large. */
export interface StoredResult {
  summary(): unknown;
  report(): Report;
  exports(): Table[];
  state(): unknown;
}

const rowShape = z.object({
  summary: z.string(),
  report: z.string(),
  exports: z.string(),
  state: z.string(),
  sha256: z.instanceof(Uint8Array),
  format: z.int(),
});

export function openResult(database: Database, runId: number): StoredResult {
  const found = database.prepare('SELECT * FROM results WHERE run_id = ?').get(runId);
  if (!found) throw new InputError(`Run ${runId} has no result: it did not finish.`, 'Repeat it.');
  const subject = `the result of run ${runId}`;
  const row = checked(rowShape, found, subject);
  // A fit has no schema, so this is all that stands between an altered one and a wrong forecast.
  if (!checksum(row.summary, row.report, row.exports, row.state).equals(row.sha256)) {
    throw new DamageError(`${subject} has changed`);
  }
  const owner = { kind: 'run', id: runId } as const;
  const columns = new Map<string, Float64Array>();
  const revive = (_: string, value: unknown): unknown => {
    const { $number, $column, length } = (value ?? {}) as Record<string, unknown>;
    if (typeof $number === 'string') return Number($number);
    if (typeof $column !== 'string') return value;
    if (!columns.has($column)) columns.set($column, readColumn(database, owner, $column, Number(length)));
    return columns.get($column);
  };
  return {
    summary: () => parseJson(row.summary),
    report: () => checked(reportShape, parseJson(row.report, revive), subject),
    exports: () => checked(z.array(tableShape), parseJson(row.exports, revive), subject),
    state: () =>
      parseJson(row.state, (key, value) =>
        row.format === 1 ? fromFormat1(key, revive(key, value)) : revive(key, value),
      ),
  };
}
