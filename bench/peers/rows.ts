import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { median } from '../../src-engine/numeric/statistics.ts';
import type { WatchlistSummary } from '../../src-engine/tasks/many/watchlist.ts';
import { LAUNCHER, marketFile } from '../support.ts';
import { PYTHON, RSCRIPT, type Answer, type Command } from './measure.ts';

export interface Row {
  /** What selects it on the command line. Related rows share one. */
  name: string;
  work: string;
  peer: string;
  /** Debian's names. */
  packages: string[];
  /** The most that our time over theirs should be. */
  target?: number;
  needsMarketData?: boolean;
  /** Ours runs first, and may leave inputs for theirs in `folder`. */
  commands(folder: string): { ours: Command; theirs: Command };
}

const here = (name: string): string => join(import.meta.dirname, name);
const volscope = (...words: string[]): Command => ({ words: [process.execPath, here('volscope.ts'), ...words] });
const python = (...words: string[]): Command => ({ words: [PYTHON, here('peers.py'), ...words] });
const r = (...words: string[]): Command => ({ words: [RSCRIPT, here('peers.R'), ...words] });
const inBoth = (...words: string[]): ReturnType<Row['commands']> => ({
  ours: volscope(...words),
  theirs: python(...words),
});

function unpacked(folder: string, name: string, kind = 'series'): string {
  const file = join(folder, `${name}.csv`);
  writeFileSync(file, gunzipSync(readFileSync(marketFile(kind, `${name}.csv.gz`))));
  return file;
}

function inspect(file: string): Command {
  return {
    words: [...LAUNCHER, 'inspect', file, '--json'],
    read(output) {
      const { rows, first, last, lastValue } = JSON.parse(output);
      const seconds = (time: string): number => Date.parse(`${time}Z`) / 1000;
      return { answers: [rows, seconds(first), seconds(last), lastValue].map((value): Answer => [value, 1e-9]) };
    },
  };
}

/** The models differ, so only the number of symbols and roughly the level of their forecasts can agree. */
function watchlist(file: string): Command {
  return {
    words: [...LAUNCHER, 'watchlist', file, '--json'],
    read(output) {
      const { rows } = JSON.parse(output) as WatchlistSummary;
      const typical = median(Float64Array.from(rows, ({ forecast }) => forecast));
      return {
        answers: [
          [rows.length, 0],
          [typical, 0.15 * typical],
        ],
      };
    },
  };
}

function readRow(peer: string, packages: string[], command: typeof python, target?: number): Row {
  return {
    name: 'read',
    work: 'Read 745,137 EURUSD bars, whole process',
    peer,
    packages,
    target,
    needsMarketData: true,
    commands(folder) {
      const file = unpacked(folder, 'eurusd_1min_histdata_2018_2019');
      return { ours: inspect(file), theirs: command('read', file) };
    },
  };
}

function drawRow(law: string, peer: string, target: number, ...words: string[]): Row {
  const packages = [`python3-${peer.toLowerCase()}`];
  return {
    name: words[0],
    work: `A million ${law} draws, one core`,
    peer,
    packages,
    target,
    commands: () => inBoth(...words),
  };
}

/** The peer uses one core, as analysts run it, so the row with one worker compares core against core. */
function pathRows(name: string, work: string, peer: string, target: number): Row[] {
  return [2, 1].map((workers) => ({
    name,
    peer,
    work: `${work}, ${workers === 2 ? 'two workers' : 'one worker'}`,
    packages: ['python3-scipy'],
    target: workers === 1 ? target : undefined,
    commands: () => ({ ours: volscope('paths', name, String(workers)), theirs: python(name) }),
  }));
}

export const rows: Row[] = [
  readRow('pandas', ['python3-pandas'], python, 0.2),
  readRow("R's fread", ['r-cran-data.table'], r),
  {
    name: 'watchlist',
    work: '40 stocks from file to forecasts, whole process',
    peer: "R's fGarch",
    target: 0.5,
    packages: ['r-cran-fgarch'],
    needsMarketData: true,
    commands(folder) {
      const file = unpacked(folder, 'us_stocks_40_daily', 'panels');
      return { ours: watchlist(file), theirs: r('watchlist', file) };
    },
  },
  drawRow('normal', 'NumPy', 0.7, 'normal'),
  drawRow('gamma(2.5)', 'NumPy', 0.7, 'gamma', '2.5'),
  drawRow('gamma(0.3)', 'NumPy', 0.7, 'gamma', '0.3'),
  drawRow('GIG(-2, 4, 1)', 'SciPy', 0.3, 'gig'),
  ...pathRows('semistationary', '2,000 semistationary paths of 4,096 points', 'SciPy fftconvolve', 0.4),
  ...pathRows('mg-carma', '1,000 MG-CARMA paths of 16,000 steps', 'NumPy, SciPy lfilter', 0.6),
  {
    name: 'carma',
    work: 'CARMA(2,1) estimate, 4,096 days',
    peer: 'statsmodels ARMA(2,2)',
    target: 0.03,
    packages: ['python3-statsmodels'],
    needsMarketData: true,
    commands: (folder) => inBoth('carma', unpacked(folder, 'bpq_sp500_rv_1997_2013')),
  },
  {
    name: 'garch',
    work: 'GARCH(1,1) fit, 1,974 days',
    peer: "R's fGarch",
    target: 0.1,
    packages: ['r-cran-fgarch'],
    needsMarketData: true,
    commands(folder) {
      const file = unpacked(folder, 'dem_gbp_returns_1984_1991');
      return { ours: volscope('garch', file), theirs: r('garch', file) };
    },
  },
  {
    name: 'harris',
    work: 'Hidden Harris likelihood, 19,500 slots, one core',
    peer: 'Numba',
    target: 1,
    packages: ['python3-numba'],
    commands: (folder) => inBoth('harris', join(folder, 'filter.json')),
  },
];
