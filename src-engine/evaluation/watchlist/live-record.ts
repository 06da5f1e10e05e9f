/** Forecasts as they were made, scored once their dates have passed. */
import type { MarketHistory } from '../../market/history.ts';
import { searchTime } from '../../market/search-time.ts';
import { totalReturn } from '../../models/returns/return-law.ts';
import { observedAverage } from '../../models/walk-forward.ts';
import { hpdInterval } from '../../numeric/hpd.ts';
import { sorted } from '../../numeric/statistics.ts';
import type { ForecastPaths } from '../forecast/paths.ts';
import { smoothSpreads } from '../forecast/spread.ts';
import { lossOf, tailRisks } from '../risk/tail.ts';
import type { Scale } from '../scale.ts';

export const MOVE_BAND_LEVEL = 90;
export const RISK_LEVEL = 99;

/** For the next day's change, in percent: its band, and the value at risk of a long position. Null without prices. */
export interface MoveLimits {
  moveLower: number | null;
  moveUpper: number | null;
  valueAtRisk: number | null;
}

/** Volatilities are annualised. */
export interface LiveForecast extends MoveLimits {
  /** The last date known, at 00:00 UTC. */
  origin: number;
  days: number;
  forecast: number;
  lower50: number;
  upper50: number;
  lower90: number;
  upper90: number;
  /** What came, or null while it is still to come: the volatility over the days, and the change on the first. */
  realized: number | null;
  move: number | null;
}

/** How past forecasts have covered. Rates are in percent, and null while nothing is scored. */
export interface LiveTally {
  scored: number;
  coverage50: number | null;
  coverage90: number | null;
  /** The days on which a value at risk was tested. */
  moves: number;
  breachRate: number | null;
}

export const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** The change of a row, in percent of the price before or in points. */
export function moveOn({ days, inPoints }: MarketHistory, row: number): number | null {
  return row < days.time.length ? orNull(-lossOf(totalReturn(days, row), inPoints)) : null;
}

export function moveLimitsOf({ returns, history: { inPoints } }: ForecastPaths): MoveLimits {
  if (!returns) return { moveLower: null, moveUpper: null, valueAtRisk: null };
  const { lower, upper } = hpdInterval(
    sorted(returns[0].map((move) => -lossOf(move, inPoints))),
    MOVE_BAND_LEVEL / 100,
  );
  return {
    moveLower: lower,
    moveUpper: upper,
    valueAtRisk: tailRisks(returns[0], [RISK_LEVEL], 1, inPoints)[0].valueAtRisk,
  };
}

export function liveForecastOf(paths: ForecastPaths, scale: Scale): LiveForecast {
  const { history, terms, origin } = paths;
  const { mean, draws } = terms[terms.length - 1];
  const [half, most] = smoothSpreads([draws], [50, 90], scale.show)[0].bands;
  return {
    origin: history.days.time[origin - 1],
    days: terms.length,
    forecast: scale.show(mean),
    lower50: half.lower,
    upper50: half.upper,
    lower90: most.lower,
    upper90: most.upper,
    ...moveLimitsOf(paths),
    realized: null,
    move: null,
  };
}

/** Those of the forecasts whose outcomes are new. `variances` is what was forecast, one value a row of the history. */
export function scoreForecasts(
  open: LiveForecast[],
  history: MarketHistory,
  variances: Float64Array,
  scale: Scale,
): LiveForecast[] {
  const { time } = history.days;
  return open.flatMap((forecast) => {
    const row = searchTime(time, forecast.origin);
    if (time[row] !== forecast.origin) return [];
    const realized = orNull(scale.show(observedAverage(variances, row + 1, forecast.days)));
    const move = moveOn(history, row + 1);
    return realized === forecast.realized && move === forecast.move ? [] : { ...forecast, realized, move };
  });
}

/** Which limit a day's change broke. A loss beyond the value at risk is beyond the band too. */
export function brokenLimit(
  move: number | null,
  { moveLower, moveUpper, valueAtRisk }: MoveLimits,
): 'var' | 'band' | null {
  if (move === null || moveLower === null || moveUpper === null || valueAtRisk === null) return null;
  return -move > valueAtRisk ? 'var' : move < moveLower || move > moveUpper ? 'band' : null;
}

export function tallyOf(forecasts: LiveForecast[]): LiveTally {
  const scored = forecasts.flatMap(({ realized, ...bands }) => (realized === null ? [] : { realized, ...bands }));
  const tested = forecasts.filter(({ move, valueAtRisk }) => move !== null && valueAtRisk !== null);
  const rate = <Item>(items: Item[], counts: (item: Item) => boolean) =>
    orNull((100 * items.filter(counts).length) / items.length);
  return {
    scored: scored.length,
    coverage50: rate(scored, ({ realized, lower50, upper50 }) => realized >= lower50 && realized <= upper50),
    coverage90: rate(scored, ({ realized, lower90, upper90 }) => realized >= lower90 && realized <= upper90),
    moves: tested.length,
    breachRate: rate(tested, (forecast) => brokenLimit(forecast.move, forecast) === 'var'),
  };
}
