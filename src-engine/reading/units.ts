import { InputError } from '../core/errors.ts';
import { formatFixed, formatNumber } from '../core/wording/numbers.ts';
import { finite, mean, median, variance as varianceOf } from '../numeric/statistics.ts';
import type { Column } from './layout/header.ts';
import { looksLikeGrossReturns, looksLikeReturns } from './layout/unnamed-columns.ts';
import { type Notes, quote } from './notes.ts';
import { type Unit, UNITS } from '../market/reading-options.ts';
import type { Finding } from '../market/quality/finding.ts';
import { fitsBothUnits, unitFinding } from '../market/quality/return-unit.ts';
import type { Rows } from './rows.ts';

// The median of a day's variance in percent squared, about the middle of the range from currencies to single shares.
const USUAL_VARIANCE = 0.7;
const USUAL_CRYPTO_VARIANCE = 6;
// In percent a year.
const PLAUSIBLE_VOLATILITY = { least: 1, most: 300 };
// The median of the square of a standard normal variable.
const MEDIAN_SQUARE = 0.455;

interface UnitReading {
  unit: Unit;
  /** What the variance, after squaring a volatility, or the return was multiplied by. */
  factor: number;
  /** Where the other unit is plausible too. */
  doubt?: Finding;
}

const isVolatility = (unit: Unit) => unit.includes('volatility');

function varianceFactor(unit: Unit, daysPerYear: number): number {
  return (unit.endsWith('decimal') ? 1e4 : 1) / (unit.startsWith('annual') ? daysPerYear : 1);
}

function scale(values: Float64Array, change: (value: number) => number): void {
  for (let row = 0; row < values.length; row++) values[row] = change(values[row]);
}

/** The variance that the typical return implies, in the returns' own unit squared. */
function typicalSquare(returns: Float64Array): number {
  return median(returns.map((value) => value * value).filter((square) => square > 0)) / MEDIAN_SQUARE;
}

/** That of one row, which may be a week or a month. */
const usualVariance = (rowsPerYear: number) => USUAL_VARIANCE * Math.max(1, 252 / rowsPerYear);

const distance = (a: number, b: number) => Math.abs(Math.log(a / b));

function returnsUnit(returns: Float64Array, variance: number): Unit {
  const square = typicalSquare(returns);
  return distance(1e4 * square, variance) < distance(square, variance) ? 'decimal' : 'percent';
}

/** The unit under which the values come closest to the variance of the file's closes, or else to a usual one. */
function varianceUnit({ values: { close } }: Rows, measure: Float64Array, column: Column, daysPerYear: number): Unit {
  const implied = close ? typicalSquare(close.slice(1).map((price, row) => 100 * Math.log(price / close[row]))) : NaN;
  const reference = implied > 0 ? implied : daysPerYear === 365 ? USUAL_CRYPTO_VARIANCE : usualVariance(daysPerYear);
  const middle = median(measure);
  const namesVolatility = column.words.some((word) => /^(r?vol|sigma)/.test(word));
  const cost = (unit: Unit) => {
    const variance = (isVolatility(unit) ? middle ** 2 : middle) * varianceFactor(unit, daysPerYear);
    const unusual = (isVolatility(unit) !== namesVolatility ? 2.5 : 0) + (unit.includes('annual-variance') ? 2 : 0);
    return distance(variance, reference) + unusual * (implied > 0 ? 0.4 : 1);
  };
  return (Object.keys(UNITS) as Unit[]).reduce((best, unit) => (cost(unit) < cost(best) ? unit : best));
}

/** Quarticity is of the order of the variance squared. Sources scale it in their own ways. */
function convertQuarticity(rows: Rows, variance: Float64Array, notes: Notes): void {
  const { quarticity } = rows.values;
  if (!quarticity) return;
  const ratio = median(finite(quarticity.map((value, row) => value / variance[row] ** 2)));
  const factor = [1, 1e4, 1e8].find((size) => ratio * size > 0.3 && ratio * size < 20);
  if (!factor) {
    delete rows.values.quarticity;
    notes.assumptions.add("The quarticity column is left out, since its scale does not match the variance's.");
  } else if (factor > 1) {
    scale(quarticity, (value) => value * factor);
    notes.assumptions.add(`The quarticity is multiplied by ${formatFixed(factor)} to match the variance.`);
  }
}

function noteUnit(column: Column, unit: Unit, variance: number, daysPerYear: number, notes: Notes): void {
  const volatility = Math.sqrt(variance * daysPerYear);
  const name = UNITS[unit].replace(/ \(.*/, '').toLowerCase();
  const sentence = `The unit of ${quote(column.name)} is ${name}, which makes the typical volatility ${formatNumber(volatility, 3)}% a year.`;
  if (volatility < PLAUSIBLE_VOLATILITY.least || volatility > PLAUSIBLE_VOLATILITY.most) {
    notes.warnings.add(`${sentence} That is unusual: check the column and its unit.`);
  } else notes.assumptions.add(sentence);
}

/** Puts realized measures in percent squared a day, and the returns beside them in percent. */
export function convertMeasures(
  rows: Rows,
  column: Column,
  chosen: Unit | undefined,
  daysPerYear: number,
  notes: Notes,
): UnitReading {
  const { realizedVariance = new Float64Array(), bipowerVariation, downsideSemivariance, returns } = rows.values;
  const unit = chosen ?? varianceUnit(rows, realizedVariance, column, daysPerYear);
  const factor = varianceFactor(unit, daysPerYear);
  for (const measure of [realizedVariance, bipowerVariation, downsideSemivariance]) {
    if (measure) scale(measure, (value) => (value < 0 ? NaN : factor * (isVolatility(unit) ? value * value : value)));
  }
  const typical = median(realizedVariance);
  if (returns && returnsUnit(returns, typical) === 'decimal') scale(returns, (value) => 100 * value);
  convertQuarticity(rows, realizedVariance, notes);
  if (!chosen) noteUnit(column, unit, typical, daysPerYear, notes);
  return { unit, factor };
}

/**
 * The unit of returns by their size, and whether the other is plausible as well. No decimal return is below -1, and few
 * assets gain over 200% a year for long, as a money market fund's percent returns would have it.
 */
function judgeReturns(
  returns: Float64Array,
  rowsPerYear: number,
  usual: number,
): { unit: 'decimal' | 'percent'; isDoubtful: boolean } {
  const nearest = returnsUnit(returns, usual) === 'decimal' ? 'decimal' : 'percent';
  const volatility = Math.sqrt(typicalSquare(returns) * rowsPerYear);
  const belowTotalLoss = returns.filter((value) => value < -1).length;
  if (belowTotalLoss > 1 + returns.length / 500) return { unit: 'percent', isDoubtful: false };
  const gainsTooMuch = returns.length >= rowsPerYear && mean(returns) * rowsPerYear > Math.max(2, 2 * volatility);
  if (gainsTooMuch) return { unit: 'percent', isDoubtful: nearest === 'decimal' };
  return { unit: nearest, isDoubtful: fitsBothUnits(volatility) };
}

/** Puts returns in percent. `perDay` is the number of rows in a day. */
export function convertReturns(
  returns: Float64Array,
  column: Column,
  chosen: Unit | undefined,
  daysPerYear: number,
  notes: Notes,
  perDay: number,
): UnitReading {
  if (chosen && chosen !== 'decimal' && chosen !== 'percent') {
    throw new InputError(
      `The column ${quote(column.name)} holds returns, which are no variance.`,
      'Set the unit to decimal or percent.',
    );
  }
  const isGross = column.role === 'returns' && looksLikeGrossReturns(returns);
  if (isGross) {
    scale(returns, Math.log);
    notes.assumptions.add(`${quote(column.name)} holds ratios of prices, whose logarithms are taken.`);
  }
  if (returns.length >= 50 && !looksLikeReturns(returns)) {
    notes.warnings.add(
      `${quote(column.name)} is read as returns, though it seldom changes sign. Check the column and the kind of data.`,
    );
  }
  const saysPercent = /%|pct|percent/i.test(column.name);
  const judged = judgeReturns(returns, perDay * daysPerYear, usualVariance(daysPerYear) / perDay);
  const unit = chosen ?? (isGross ? 'decimal' : saysPercent ? 'percent' : judged.unit);
  const factor = unit === 'decimal' ? 100 : 1;
  const spread = Math.sqrt(varianceOf(returns) * perDay * daysPerYear);
  scale(returns, (value) => factor * value);
  if (!chosen && !saysPercent && !isGross && judged.isDoubtful)
    return { unit, factor, doubt: unitFinding(quote(column.name), unit, spread) };
  if (!chosen) noteUnit(column, unit, perDay * typicalSquare(returns), daysPerYear, notes);
  return { unit, factor };
}
