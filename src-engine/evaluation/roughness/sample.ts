import { InputError } from '../../core/errors.ts';
import { MINUTES_PER_DAY, openMinutes } from '../../market/hours.ts';
import { periodicFactors, estimatePeriodicity } from '../../market/periodicity.ts';
import { prepareHistory } from '../../market/prepare-history.ts';
import { isLogarithm } from '../../reading/layout/companions.ts';
import { meaningOf } from '../../reading/layout/vocabulary.ts';
import type { MarketSeries } from '../../market/series.ts';
import { finite } from '../../numeric/statistics.ts';
import type { RoughnessOptions } from './options.ts';
import { phasesOf, withoutSeason } from './season.ts';

/** The evenly spaced series whose roughness is measured. NaN is a missing value. */
export interface Sample {
  of: 'value' | 'log-variance';
  /** What it is, to stand within a sentence. */
  name: string;
  /** The same with its unit, for an axis. */
  label: string;
  values: Float64Array;
  /** When each value was seen. `zone` is null for daily rows; `time` is null, and rows are counted, without dates. */
  clock: { time: Float64Array | null; zone: string | null; rowName: string };
  /** Each value's place in a cycle of `period` observations. */
  phases(period: number): Float64Array;
  warnings: string[];
}

/** The smallest sample in the paper's tables. */
export const LEAST_OBSERVATIONS = 20;

/** Daily closes and returns tell variance only through one squared return a day, which is nearly all noise. */
function measuresVariance({ kind, frequency, columns }: MarketSeries): boolean {
  return kind === 'realized' || frequency === 'intraday' || (columns.high !== undefined && columns.low !== undefined);
}

function spacingWarnings({ kind, frequency, market }: MarketSeries): string[] {
  if (kind === 'trades' || kind === 'quotes')
    return [`These ${kind} are unevenly spaced, and each is counted as one step.`];
  const closes = frequency === 'intraday' && openMinutes(market.sessions) < MINUTES_PER_DAY;
  return closes ? ['A move over the hours when the market is closed is counted as one step, like a bar.'] : [];
}

function valueSample(series: MarketSeries): Sample {
  const { kind, columns, valueColumn, unitFactor } = series;
  const column = kind === 'realized' ? columns.realizedVariance : kind === 'returns' ? columns.returns : columns.close;
  if (!column) throw new Error(`A data set of ${kind} lacks its column.`);
  // Back to the file's own numbers: reading scales them to percent and undoes logarithms.
  const wasLogarithm =
    kind !== 'returns' && isLogarithm({ ...meaningOf(valueColumn), name: valueColumn, index: 0, named: true });
  return {
    of: 'value',
    name: `"${valueColumn}"`,
    label: valueColumn,
    values: column.map((value) => (wasLogarithm ? Math.log(value / unitFactor) : value / unitFactor)),
    clock: {
      time: series.dated ? series.time : null,
      zone: series.frequency === 'daily' ? null : series.market.zone,
      rowName: 'Observation',
    },
    phases: (period) => phasesOf(series, series.time, series.frequency === 'daily', period),
    warnings: spacingWarnings(series),
  };
}

function logVarianceSample(series: MarketSeries, options: RoughnessOptions): Sample {
  const { history, warnings } = prepareHistory(series, options);
  const logOf = (variance: number): number => (variance > 0 ? Math.log(variance) : NaN);
  const common = { of: 'log-variance', label: 'Log variance (log %² a day)' } as const;
  if (history.proxy.kind === 'squared-returns') {
    warnings.push(
      'One squared return a day is nearly all noise, so neither estimate says much about volatility. Intraday prices or realized variances would.',
    );
  }
  const { days, slots } = history;
  const step = options.step ?? (slots && days.time.length < LEAST_OBSERVATIONS ? '15m' : 'day');
  if (step === 'day') {
    return {
      ...common,
      name: 'daily log variance',
      values: days.variance.map(logOf),
      clock: { time: history.dated ? days.time : null, zone: null, rowName: 'Day' },
      phases: (period) => phasesOf(series, days.time, true, period),
      warnings,
    };
  }
  if (!slots) throw new InputError('These data are too coarse for 15-minute slots.', 'Choose the daily step.');
  const pattern = periodicFactors(estimatePeriodicity(history), slots);
  return {
    ...common,
    name: '15-minute log variance',
    warnings,
    values: slots.variance.map((variance, row) => logOf(variance / pattern[row])),
    clock: { time: slots.time, zone: history.market.zone, rowName: 'Slot' },
    phases: (period) => slots.time.map((_, row) => row % period),
  };
}

export function sampleOf(series: MarketSeries, options: RoughnessOptions): Sample {
  const wantsVariance = options.of ? options.of === 'log-variance' : measuresVariance(series);
  const logVariance = wantsVariance && logVarianceSample(series, options);
  const usable = logVariance && (options.of || finite(logVariance.values).length >= LEAST_OBSERVATIONS);
  const sample = usable ? logVariance : valueSample(series);
  const { period } = options;
  return period ? { ...sample, values: withoutSeason(sample.values, sample.phases(period), period) } : sample;
}
