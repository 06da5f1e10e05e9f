import { formatNumber } from '../../core/wording/numbers.ts';
import { autocorrelation, median, variance } from '../../numeric/statistics.ts';
import { daysPerYear } from '../calendar.ts';
import type { MarketSeries } from '../series.ts';
import { type Finding, plainWarning } from './finding.ts';
import type { Review } from './review.ts';

type ReturnUnit = 'decimal' | 'percent';

/**
 * `volatility` is in the file's own unit, a year. Read as percent, such returns are those of a short bond fund; as
 * decimals, those of a volatile share or coin.
 */
export function fitsBothUnits(volatility: number): boolean {
  return volatility > 0.5 && volatility < 3;
}

export function unitFinding(quotedColumn: string, unit: ReturnUnit, volatility: number): Finding {
  const yearly = (one: ReturnUnit): string => `${formatNumber((one === 'decimal' ? 100 : 1) * volatility, 3)}% a year`;
  const offer = (one: ReturnUnit) => ({
    label: `${one === 'decimal' ? 'Decimal' : 'Percent'}: ${yearly(one)}`,
    input: { unit: one },
  });
  return {
    kind: 'unit',
    warns: true,
    dates: [],
    found: `The returns in ${quotedColumn} may be in percent, with a volatility of ${yearly('percent')}, or decimal, with ${yearly('decimal')}.`,
    done: `They are read as ${unit}.`,
    cure: 'Set the unit to say which is right.',
    otherwise: offer(unit === 'decimal' ? 'percent' : 'decimal'),
    confirm: offer(unit),
  };
}

/** The reader judges returns itself. This doubts those that were stored without a record of that. */
export function noteDoubtfulReturns(series: MarketSeries, review: Review): void {
  const {
    kind,
    findings,
    simulated,
    unitFactor,
    valueColumn,
    columns: { returns },
  } = series;
  if (kind !== 'returns' || findings || simulated || !returns || returns.length < 20) return;
  const volatility = Math.sqrt(variance(returns) * daysPerYear(series)) / unitFactor;
  if (autocorrelation(returns, 1)[1] > 0.6 || median(returns.map(Math.abs)) > 20) {
    const text = `"${valueColumn}" is stored as returns, but moves like a price or a yield. Import the file again, which tells them apart.`;
    review.add(plainWarning('levels', text));
  } else if (fitsBothUnits(volatility)) {
    review.add(unitFinding(`"${valueColumn}"`, unitFactor === 1 ? 'percent' : 'decimal', volatility));
  }
}
