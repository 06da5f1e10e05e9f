/**
 * Times Volscope and the tools an analyst would use instead on the same work, and checks that their answers agree.
 * Run: npm run bench [-- ROW...], on a quiet machine. PYTHON and RSCRIPT name other interpreters than Debian's.
 */
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatFixed, formatNumber } from '../src-engine/core/wording/numbers.ts';
import { agree, measure, missingPackages, type Measurement } from './peers/measure.ts';
import { rows, type Row } from './peers/rows.ts';
import { hasMarketData } from './support.ts';

const HEADINGS = ['Work', 'Peer', 'Ours', 'Theirs', 'Ratio', 'Target', 'Answers', 'Peak MB, ours / theirs'];

function printLine(cells: string[]): void {
  console.log(`| ${HEADINGS.map((_, column) => cells[column] ?? '').join(' | ')} |`);
}

function compare({ target }: Row, ours: Measurement, theirs: Measurement): string[] {
  const ratio = ours.seconds / theirs.seconds;
  const agreed = agree(ours.answers, theirs.answers);
  if (!agreed) {
    console.error(`Ours: ${JSON.stringify(ours.answers)}\nTheirs: ${JSON.stringify(theirs.answers)}`);
    process.exitCode = 1;
  }
  return [
    ...[ours, theirs].map(({ seconds }) => `${formatNumber(1000 * seconds, 3)} ms`),
    formatNumber(ratio, 2),
    target === undefined ? '' : `${target}, ${ratio <= target ? 'met' : 'missed'}`,
    agreed ? 'agree' : 'DISAGREE',
    [ours, theirs].map(({ megabytes }) => formatFixed(megabytes)).join(' / '),
  ];
}

async function runRow(row: Row, folder: string): Promise<string[]> {
  if (row.needsMarketData && !hasMarketData) return ['skipped: set VOLSCOPE_DATA to the folder of market files'];
  const missing = missingPackages(row.packages);
  if (missing.length > 0) return [`skipped: apt-get install ${missing.join(' ')}`];
  const { ours, theirs } = row.commands(folder);
  return compare(row, await measure(ours), await measure(theirs));
}

const wanted = process.argv.slice(2);
const names = [...new Set(rows.map((row) => row.name))];
if (!wanted.every((name) => names.includes(name))) {
  console.error(`Usage: npm run bench -- [ROW...], where the rows are ${names.join(', ')}.`);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'volscope-peers-'));
try {
  console.log(`${cpus().length} cores of ${cpus()[0].model.trim()}, Node ${process.version}. Best of five runs.\n`);
  printLine(HEADINGS);
  printLine(HEADINGS.map(() => '---'));
  for (const row of rows.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
    printLine([row.work, row.peer, ...(await runRow(row, folder))]);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
