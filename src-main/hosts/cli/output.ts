/** Standard output holds the result alone. All else goes to standard error. */
import type { ProgressListener } from '../../../src-engine/core/work.ts';
import { flagName } from '../../api/command-text.ts';
import type { Failure } from '../../jobs/failure.ts';
import { summaryJson } from '../../project/summary-json.ts';

const CLEAR_LINE = '\r\x1b[K';

/** A name from a file must not be able to send commands to the terminal. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '�');
}

export function printText(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** JSON if it was asked for, else the text. */
export function printResult(asJson: boolean | undefined, value: unknown, toText: () => string): void {
  if (asJson) process.stdout.write(`${summaryJson(value, 2)}\n`);
  else printText(toText());
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}

export function printNotice(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

/** What a file was taken to be, and what to beware of. */
export interface Caveats {
  assumptions?: string[];
  warnings?: string[];
}

/** Prints each sentence once, though an import and its task may both give it. `prefix` names one file of several. */
export function printCaveats(caveats: Caveats[], prefix = ''): void {
  const lines = caveats.flatMap(({ assumptions = [], warnings = [] }) => [
    ...assumptions.map((text) => `Assumed: ${text}`),
    ...warnings.map((text) => `Warning: ${text}`),
  ]);
  for (const line of new Set(lines)) printNotice(prefix + line);
}

export function printFailure({ problem, remedy, question }: Failure, prefix = ''): void {
  printNotice(`${prefix}Error: ${problem} ${remedy}`.trimEnd());
  if (!question) return;
  for (const { value, label } of question.choices) printNotice(`  --${flagName(question.field)} ${value}   ${label}`);
}

export function exitStatusOf(failure: Failure): number {
  return failure.kind === 'input' ? 2 : 1;
}

/** One line that rewrites itself in a terminal; in a log, a line every few seconds. It starts after a delay. */
export function createStatusLine(delayMilliseconds: number): (text: string) => void {
  const { isTTY } = process.stderr;
  let due = performance.now() + delayMilliseconds;
  return (text) => {
    if (performance.now() < due) return;
    due = performance.now() + (isTTY ? 100 : 10_000);
    const line = printable(text);
    process.stderr.write(isTTY ? CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1) : `${line}\n`);
  };
}

/** Short jobs print nothing, which keeps a script's log free of progress. */
export function createProgressLine(prefix = ''): ProgressListener {
  const show = createStatusLine(process.stderr.isTTY ? 300 : 30_000);
  let shownLabel = 'Working';
  let furthest = 0;
  return (fraction, label = shownLabel) => {
    shownLabel = label;
    furthest = Math.max(furthest, fraction);
    show(`${prefix}${label}: ${Math.floor(100 * furthest)}%`);
  };
}
