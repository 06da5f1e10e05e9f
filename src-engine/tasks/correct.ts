import { z } from 'zod';
import { InputError } from '../core/errors.ts';
import { field } from '../core/options.ts';
import { parseHours } from '../market/hours.ts';
import { preparationOptions, prepareHistory } from '../market/prepare-history.ts';
import { type Corrections, dayList, INTERVAL, mergeCorrections } from '../market/quality/corrections.ts';
import type { Finding } from '../market/quality/finding.ts';
import { readingOptions } from '../market/reading-options.ts';
import type { MarketSeries } from '../market/series.ts';
import { withReaderRecord } from '../reading/append.ts';
import { readHolidays } from '../reading/holidays.ts';
import { findingsTable } from '../reports/data/quality.ts';
import { requireDataset } from './resources.ts';
import type { Task } from './task.ts';

const { changes, calendar, holidays, hours } = readingOptions.shape;

const correctInput = z.strictObject({
  exclude: preparationOptions.shape.exclude,
  restore: preparationOptions.shape.restore,
  reset: field(dayList, {
    label: 'Reset days',
    help: 'Days that were excluded or restored, to be left to the checks again.',
  }),
  interval: field(z.string().regex(INTERVAL, 'write it as 30s, 5m or 1h, or as auto').optional(), {
    label: 'Sampling interval',
    help: 'The sampling interval that auto stands for in this data set.',
  }),
  unit: field(z.enum(['decimal', 'percent']).optional(), {
    label: 'Unit',
    help: 'The unit that the returns were written in.',
  }),
  changes,
  calendar,
  holidays,
  hours,
});

export type CorrectInput = z.infer<typeof correctInput>;

export interface CorrectSummary {
  name: string;
  corrections: Corrections;
  quality: Finding[];
  warnings: string[];
}

function withUnit(series: MarketSeries, unit: CorrectInput['unit']): MarketSeries {
  if (!unit) return series;
  const { returns } = series.columns;
  if (series.kind !== 'returns' || !returns) {
    throw new InputError(
      'Only the unit of daily returns can be corrected.',
      'Import the file again with the right unit.',
    );
  }
  const unitFactor = unit === 'decimal' ? 100 : 1;
  return {
    ...series,
    unitFactor,
    columns: { returns: returns.map((value) => (value / series.unitFactor) * unitFactor) },
    reading: { ...series.reading, unit },
    findings: series.findings?.filter(({ kind }) => kind !== 'unit'),
  };
}

function withChanges(series: MarketSeries, chosen: CorrectInput['changes']): MarketSeries {
  if (!chosen) return series;
  if (series.kind === 'returns' || series.kind === 'realized') {
    throw new InputError('Only prices and levels can be measured in points or in percent.', 'Leave out the changes.');
  }
  const findings = series.findings?.filter(({ kind }) => kind !== 'levels');
  return {
    ...series,
    inPoints: chosen === 'points' || undefined,
    reading: { ...series.reading, changes: chosen },
    findings,
  };
}

/** Holidays that are given replace those given before. */
function withMarket(series: MarketSeries, input: CorrectInput): MarketSeries {
  const { market } = series;
  return {
    ...series,
    market: {
      zone: market.zone,
      sessions: input.hours ? parseHours(input.hours) : market.sessions,
      calendar: input.calendar ?? market.calendar,
      holidays: input.holidays ? [...new Set(input.holidays.map(Date.parse))].sort((a, b) => a - b) : market.holidays,
    },
  };
}

function correctionsOf({ corrections = {} }: MarketSeries, input: CorrectInput): Corrections {
  const { exclude, restore, reset = [], interval } = input;
  const unknown = reset.find((day) => !corrections.exclude?.includes(day) && !corrections.restore?.includes(day));
  if (unknown) {
    throw new InputError(
      `"${unknown}" was neither excluded nor restored.`,
      'Write the day or period as it was given then.',
    );
  }
  const kept = (days: string[] = []): string[] => days.filter((day) => !reset.includes(day));
  const earlier = { ...corrections, exclude: kept(corrections.exclude), restore: kept(corrections.restore) };
  return mergeCorrections(earlier, { exclude, restore, interval, fixedHours: input.hours ? true : undefined });
}

/** Stores with a data set how the user overrules the checks, as its next version. Its files are lists of holidays. */
export const correctTask: Task<CorrectInput, CorrectSummary> = {
  name: 'correct',
  label: 'Correction',
  view: 'history',
  makesDataset: true,
  input: correctInput,
  run(given, resources) {
    const { name, series: stored } = requireDataset(resources);
    const listed = resources.files.length > 0 ? holidays.parse(readHolidays(resources.files)) : given.holidays;
    const input = { ...given, holidays: listed };
    if (Object.values(input).every((value) => value === undefined)) {
      throw new InputError('No correction was given.', 'Name days to exclude or restore, or another setting.');
    }
    const changed = withMarket(withChanges(withUnit(withReaderRecord(stored), input.unit), input.changes), input);
    const corrections = correctionsOf(stored, input);
    const series = { ...changed, corrections };
    // A correction that leaves nothing to measure is refused here, before it is stored.
    const { findings, warnings } = prepareHistory(series);
    const headline = `Corrected ${name}. Its earlier results are out of date.`;
    return {
      title: `Correct ${name}`,
      summary: { name, corrections, quality: findings, warnings },
      report: { headline, warnings, sections: [{ title: 'Quality', blocks: [findingsTable(findings)] }] },
      dataset: { name, series },
    };
  },
};
