import { PRICE_COLUMNS, valuesOf, withoutRows } from '../market/quality/editing.ts';
import type { Finding } from '../market/quality/finding.ts';
import {
  codesAmongLevels,
  codesAmongMoves,
  looksLikeCode,
  missingCodeFinding,
} from '../market/quality/missing-codes.ts';
import { Review, tradingDateOf } from '../market/quality/review.ts';
import type { MarketSeries } from '../market/series.ts';

/** In the columns beside the main one, a code leaves its row in use. */
function blankOtherCodes({ kind, inPoints, columns }: MarketSeries): void {
  const { returns, close } = columns;
  if (kind === 'realized' && returns) for (const row of codesAmongMoves(returns)) returns[row] = NaN;
  for (const prices of inPoints && close ? PRICE_COLUMNS.map((name) => columns[name]) : []) {
    prices?.forEach((price, row) => {
      if (Math.abs(price - (close?.[row] ?? price)) > Math.abs(price) / 2 && looksLikeCode(price)) prices[row] = NaN;
    });
  }
}

/** Drops the rows whose value, still as written, is a code. Among intraday prices, cleaning replaces codes instead. */
export function dropCodes(series: MarketSeries, findings: Finding[]): MarketSeries {
  const { kind, frequency, inPoints } = series;
  const values = valuesOf(series);
  const isLevel = kind !== 'returns' && kind !== 'realized';
  if (isLevel && frequency === 'intraday' && !inPoints) return series;
  blankOtherCodes(series);
  const rows = isLevel ? codesAmongLevels(values) : codesAmongMoves(values, kind === 'realized');
  if (rows.length === 0) return series;
  const dates = new Review(series, {}).namesOf([...new Set(rows.map((row) => tradingDateOf(series, row)))]);
  findings.push(
    missingCodeFinding(
      rows.map((row) => values[row]),
      dates,
    ),
  );
  return withoutRows(series, rows);
}
