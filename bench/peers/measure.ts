import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';

export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
export const RSCRIPT = process.env.RSCRIPT ?? 'Rscript';
export const RUNS = 5;

/** A value, and how far off it may be: four Monte Carlo standard errors, or a numerical tolerance. */
export type Answer = [value: number, allowance: number];

/** What each side prints as JSON. Without `seconds`, the whole process is timed. */
export interface Outcome {
  seconds?: number;
  answers: Answer[];
}

export interface Command {
  words: string[];
  /** For a program that prints something other than an Outcome. */
  read?(output: string): Outcome;
}

export interface Measurement extends Required<Outcome> {
  /** The summed peaks of the process and its workers; NaN where the system does not tell. */
  megabytes: number;
}

export function agree(ours: Answer[], theirs: Answer[]): boolean {
  const close = ([value, allowance]: Answer, k: number): boolean =>
    Math.abs(value - theirs[k][0]) <= Math.hypot(allowance, theirs[k][1]);
  return ours.length > 0 && ours.length === theirs.length && ours.every(close);
}

/** Those of these Debian packages whose Python module or R library is absent. */
export function missingPackages(packages: string[]): string[] {
  return packages.filter((name) => {
    const library = name.replace(/^(python3|r-cran)-/, '');
    const probe = name.startsWith('python3-')
      ? spawnSync(PYTHON, ['-c', `import importlib.util as u; assert u.find_spec("${library}")`])
      : spawnSync(RSCRIPT, ['-e', `stopifnot("${library}" %in% tolower(.packages(TRUE)))`]);
    return probe.status !== 0;
  });
}

/** Notes the peak memory so far of a process and its descendants, on Linux. */
function notePeaks(id: string, peaks: Map<string, number>): void {
  try {
    const kilobytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'));
    if (kilobytes) peaks.set(id, Number(kilobytes[1]) / 1024);
    for (const child of readFileSync(`/proc/${id}/task/${id}/children`, 'utf8').match(/\d+/g) ?? [])
      notePeaks(child, peaks);
  } catch {
    // The process has ended, or there is no /proc.
  }
}

export async function runOnce({
  words: [program, ...words],
  read = JSON.parse,
}: Command): Promise<Outcome & { elapsed: number; megabytes: number }> {
  const start = performance.now();
  const child = spawn(program, words, { stdio: ['ignore', 'pipe', 'pipe'] });
  const peaks = new Map<string, number>();
  const watch = setInterval(() => notePeaks(String(child.pid), peaks), 20);
  const [output, errors, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]).finally(() => clearInterval(watch));
  const elapsed = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${program} ${words.join(' ')} failed:\n${errors}`);
  return { ...read(output), elapsed, megabytes: [...peaks.values()].reduce((total, peak) => total + peak, 0) || NaN };
}

export async function measure(command: Command): Promise<Measurement> {
  const { seconds, answers, elapsed, megabytes } = await runOnce(command);
  if (seconds !== undefined) return { seconds, answers, megabytes };
  let least = elapsed;
  for (let run = 1; run < RUNS; run++) least = Math.min(least, (await runOnce(command)).elapsed);
  return { seconds: least, answers, megabytes };
}
