import { rowsWhere } from '../../numeric/rows-where.ts';
import type { CleaningLog } from '../measuring/cleaning-log.ts';
import { type Period, periodOf, PERIODS } from '../period.ts';
import type { MarketSeries } from '../series.ts';
import { applyAdjustedClose, removeSplits } from './adjustments.ts';
import { noteCalendar, withDetectedCalendar } from './calendar-knowledge.ts';
import { settleHours } from './changing-hours.ts';
import { findClosedRows } from './closed-days.ts';
import { withoutRows } from './editing.ts';
import { plainWarning } from './finding.ts';
import { dropMissingCodes } from './missing-codes.ts';
import { noteNearZero } from './near-zero.ts';
import { noteDoubtfulReturns } from './return-unit.ts';
import type { Review } from './review.ts';
import { removeRolls } from './rolls.ts';
import { noteCoarseTicks } from './ticks.ts';
import { dropUnfinishedRow } from './unfinished.ts';

export interface Repaired {
  series: MarketSeries;
  period: Period;
}

function withoutUnusableRows(series: MarketSeries, log: CleaningLog): MarketSeries {
  const { close } = series.columns;
  if (!close || series.kind === 'realized') return series;
  const rows = rowsWhere(close.length, (row) => !(close[row] > (series.inPoints ? -Infinity : 0)));
  log.unusable += rows.length;
  return withoutRows(series, rows);
}

function repairDaily(stored: MarketSeries, review: Review, log: CleaningLog): Repaired {
  const period = periodOf(stored);
  const usable = withoutUnusableRows(dropMissingCodes(stored, review), log);
  noteDoubtfulReturns(usable, review);
  const finished = dropUnfinishedRow(usable, period, review);
  const adjusted = applyAdjustedClose(finished, review);
  const closed = period === 'day' ? findClosedRows(finished, review) : [];
  log.closedDays = closed.map((row) => finished.time[row]);
  noteCoarseTicks(withoutRows(finished, closed), 'auto', review);
  noteNearZero(finished, review);
  const series = removeSplits(withoutRows(adjusted, closed), review);
  if (period === 'day') return { series: removeRolls(series, review), period };
  const found = `The rows are ${PERIODS[period].adjective}, so each step and horizon is in ${period}s, and volatility is annualised accordingly.`;
  review.add({ ...plainWarning('spacing', found), warns: false });
  return { series, period };
}

function repairIntraday(stored: MarketSeries, interval: string, review: Review): Repaired {
  const timed = settleHours(stored, review);
  noteCoarseTicks(timed, interval, review);
  return { series: removeRolls(removeSplits(timed, review), review), period: 'day' };
}

/** A stored series without the rows and moves that are not the market's own. The review gets a finding for each. */
export function repairSeries(stored: MarketSeries, interval: string, review: Review, log: CleaningLog): Repaired {
  const series = withDetectedCalendar(stored);
  const repaired =
    series.frequency === 'daily' ? repairDaily(series, review, log) : repairIntraday(series, interval, review);
  if (series.dated && repaired.period === 'day') noteCalendar(series, review);
  return repaired;
}
