import { formatInstant } from '../core/wording/instants.ts';
import type { VarianceProxy } from '../market/history.ts';
import { estimateDays } from '../market/measuring/estimators.ts';
import { type PreparationOptions, preparationOptions, prepareHistory } from '../market/prepare-history.ts';
import type { Period } from '../market/period.ts';
import type { Finding } from '../market/quality/finding.ts';
import { cleaningCounts, cleaningSection } from '../reports/data/cleaning.ts';
import { dailyTable, latestDays } from '../reports/data/daily-table.ts';
import { jumpSections, jumpTestDays, measuresSection } from '../reports/data/estimators.ts';
import { headlineOf, jumpShare, overnightShare, overviewSection, slotSections } from '../reports/data/overview.ts';
import { patternSections } from '../reports/data/pattern.ts';
import { qualitySection } from '../reports/data/quality.ts';
import { closesAsWritten, type DataView, meanOfKnown, volatilityOf } from '../reports/data/view.ts';
import { warningsOf } from '../reports/data/warnings.ts';
import { inOwnUnits } from '../reports/own-units.ts';
import { requireDataset } from './resources.ts';
import type { Task } from './task.ts';

export interface MeasuresSummary {
  /** Finished trading days. */
  days: number;
  /** `YYYY-MM-DD`; null without dates. */
  first: string | null;
  last: string | null;
  proxy: VarianceProxy;
  /** Null for daily data. */
  intervalSeconds: number | null;
  slotsPerDay: number;
  daysPerYear: number;
  /** In percent squared a day, and in percent a year. */
  meanVariance: number;
  meanVolatility: number;
  overnightShare: number;
  /** `testDays` counts the days on which the Barndorff-Nielsen and Shephard test rejects at 0.1%. */
  jumps: { count: number; varianceShare: number; testDays: number };
  cleaning: Record<string, number>;
  warnings: string[];
  /** Every finding of the reader and the checks, with its days. Absent in runs of earlier releases. */
  quality?: Finding[];
  /** Present where a row is no day, and where the figures are in the series' own points. */
  period?: Period;
  inPoints?: boolean;
}

function summaryOf(view: DataView, warnings: string[]): MeasuresSummary {
  const { history, prices, jumps } = view;
  const { time, variance } = history.days;
  const dateOf = (row: number): string | null => (history.dated && formatInstant(time[row], 'date')) || null;
  return {
    days: time.length,
    first: dateOf(0),
    last: dateOf(time.length - 1),
    proxy: history.proxy,
    intervalSeconds: prices && prices.interval / 1000,
    slotsPerDay: history.slotsPerDay,
    daysPerYear: history.daysPerYear,
    meanVariance: meanOfKnown(variance),
    meanVolatility: volatilityOf(meanOfKnown(variance), history),
    overnightShare: overnightShare(history),
    jumps: { count: jumps.length, varianceShare: jumpShare(history), testDays: jumpTestDays(view) },
    cleaning: cleaningCounts(view.cleaning),
    warnings,
    quality: view.findings,
    period: history.period,
    inPoints: history.inPoints,
  };
}

/** The daily measures of a data set, and the Data view as their report. */
export const measuresTask: Task<PreparationOptions, MeasuresSummary> = {
  name: 'measures',
  label: 'Measures',
  view: 'data',
  onDataset: true,
  reportRank: 4,
  command: {
    description: 'Daily realized variance, bipower variation and the other measures.',
    example: 'measures ibm.csv --interval 5m --out ibm-measures.csv',
    table: 'a row a day',
  },
  input: preparationOptions,
  run(input, resources, context) {
    const { name, series } = requireDataset(resources);
    context.progress(0, 'Cleaning');
    const prepared = prepareHistory(series, input);
    context.progress(0.4, 'Measuring');
    const { time, close } = prepared.history.days;
    const estimates = prepared.prices ? estimateDays(prepared.prices) : [];
    const view = {
      ...prepared,
      series,
      estimates,
      writtenCloses: closesAsWritten(time, close, series, prepared.repaired),
    };
    context.progress(0.7, 'Looking for patterns');
    const table = dailyTable(view);
    const warnings = warningsOf(view);
    const sections = [
      overviewSection(view),
      qualitySection(view),
      ...slotSections(view),
      ...patternSections(view),
      measuresSection(view, latestDays(table)),
      ...jumpSections(view),
      cleaningSection(view),
    ];
    return {
      title: `Measures of ${name}`,
      summary: summaryOf(view, warnings),
      report: inOwnUnits({ headline: headlineOf(view), warnings, sections }, view.history),
      exports: [table],
    };
  },
};
