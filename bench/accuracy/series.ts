import { readFileSync } from 'node:fs';
import type { MarketHistory, Step } from '../../src-engine/market/history.ts';
import { prepareHistory } from '../../src-engine/market/prepare-history.ts';
import type { ReadingOptions } from '../../src-engine/market/reading-options.ts';
import { memorySource } from '../../src-engine/reading/files/chunks.ts';
import { readSeries } from '../../src-engine/reading/read-series.ts';
import { marketFile } from '../../test/support/market-data.ts';

export interface BenchSeries {
  name: string;
  file: string;
  step: Step;
  reading?: ReadingOptions;
  /** Whether the priors and constants of the log-variance models and `auto` were chosen on it. */
  developed: boolean;
}

export const INDICES = 'AEX BFX BVSP FCHI FTSE GSPTSE IBEX KS11 MXX NSEI OMXHPI OSEAX SMSI SSEC STI'.split(' ');
const EARLY_MARKETS = { DJIA: 'Dow.Jones.Industrials', CAC: 'CAC.40', FTSE: 'FTSE.100', 'USD/EUR': 'USD.Euro' };

function daily(name: string, file: string, developed = false, reading?: BenchSeries['reading']): BenchSeries {
  return { name, file, step: 'day', reading, developed };
}

function slots(name: string, file: string, developed = false): BenchSeries {
  return { name: `${name}, by slot`, file, step: '15m', developed };
}

export const SPX_SERIES = [
  daily('S&P 500 realized, with prices', 'oxfordman_spx_2000_2019', true),
  daily('S&P 500 15-minute bars', 'spx_15min_2008_2020'),
];

export const SERIES: BenchSeries[] = [
  ...INDICES.map((index, i) => daily(index, 'oxfordman_15_indices_rk_2000_2022', i % 2 === 0, { symbol: `.${index}` })),
  ...SPX_SERIES,
  daily('S&P 500 realized, 1997-2013', 'bpq_sp500_rv_1997_2013'),
  daily('SPY realized', 'spyrm_2014_2019'),
  ...Object.entries(EARLY_MARKETS).map(([name, prefix]) =>
    daily(`${name} realized, to 2009`, 'oxfordman_v01_1996_2009', name === 'CAC', {
      column: `${prefix}.Realized.Variance`,
    }),
  ),
  daily('IBM hourly bars', 'ibm_1h_lean_1998_2021', true),
  daily('IBM 5-minute bars', 'ibm_5min_yahoo_2018_2020'),
  daily('IBM minutes', 'ibm_1min_2006_2007'),
  daily('EUR/USD minutes', 'eurusd_1min_histdata_2018_2019', true),
  daily('Bitcoin 5-minute bars', 'btcusdt_5min_binance_2025'),
  daily('S&P 500 daily bars', 'sp500_daily_arch', true),
  daily('IBM daily bars', 'ibm_daily_lean'),
  daily('WTI closes', 'wti_daily_arch', true),
  daily('DEM/GBP returns', 'dem_gbp_returns_1984_1991'),
  daily('Spanish electricity', 'electricity_spain_daily_2002_2008'),
];

export const EVERY_MODEL_SERIES = [SPX_SERIES[0], slots('IBM 5-minute bars', 'ibm_5min_yahoo_2018_2020', true)];

export function historyOfFile({ file, reading }: BenchSeries): MarketHistory {
  const source = memorySource(file, readFileSync(marketFile('series', `${file}.csv.gz`)));
  return prepareHistory(readSeries([source], reading).series, { priceBasis: 'close' }).history;
}
