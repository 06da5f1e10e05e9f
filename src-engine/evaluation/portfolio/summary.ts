/** A book's forecast as the numbers that scripts read. */
import { formatInstant } from '../../core/wording/instants.ts';
import type { ComingEvent } from '../forecast/coming-events.ts';
import { type RiskRow, summariseTerms, type Term } from '../forecast/summary.ts';
import { scaleOf } from '../scale.ts';
import type { Book, Exposure } from './book.ts';
import { correlationsOf } from './correlation.ts';
import type { BookForecast } from './forecast.ts';
import type { ReturnPanel } from './panel.ts';
import { worstWeeks } from './stress.ts';

/** Volatilities are annualised, in percent, and over the whole horizon. */
export interface Contribution extends Exposure {
  weight: number;
  ownVolatility: number;
  /** These add up to the last term's forecast. */
  volatility: number;
  /** In money. These add up to that of the last row of `risk`. */
  expectedShortfall: number;
}

/** Rows and columns are in the order of `contributions`. */
export interface CorrelationMatrix {
  symbols: string[];
  matrix: number[][];
}

export interface BookSummary extends Omit<Book, 'exposures' | 'warnings'> {
  origin: string | number;
  unit: string;
  terms: Term[];
  /** In money. */
  risk: RiskRow[];
  contributions: Contribution[];
  correlations: CorrelationMatrix & { realized: boolean };
  /** Present where the markets close at different hours. */
  weeklyCorrelations: CorrelationMatrix | null;
  worstWeeks: { first: string; last: string; profit: number; known: number; worst: string; worstProfit: number }[];
  /** The positions' own events. `step` counts the book's days. */
  events: (ComingEvent & { symbol: string })[];
}

const KEPT_DIGITS = 1e6;

export function summariseBook(
  book: Book,
  forecast: BookForecast,
  panel: ReturnPanel,
  events: ComingEvent[][],
  levels: number[],
): BookSummary {
  const { currency, value, capital, cash, exposures, uncovered } = book;
  const { paths, covariance } = forecast;
  const scale = scaleOf('volatility', paths.history);
  const symbols = exposures.map(({ symbol }) => symbol);
  const count = symbols.length;
  const matrixOf = (values: Float64Array): CorrelationMatrix => ({
    symbols,
    matrix: symbols.map((_, i) =>
      Array.from(values.subarray(i * count, (i + 1) * count), (one) => Math.round(one * KEPT_DIGITS) / KEPT_DIGITS),
    ),
  });
  const dates = Array.from(paths.future.time, (date) => formatInstant(date, 'date'));
  return {
    origin: paths.timeline.value(paths.origin - 1),
    unit: scale.unit,
    currency,
    value,
    capital,
    cash,
    terms: summariseTerms(paths, { scale, levels }),
    risk: forecast.risk,
    contributions: exposures.map((exposure, i) => ({
      ...exposure,
      weight: exposure.value / capital,
      ownVolatility: scale.show(covariance[i * (count + 1)]),
      volatility: scale.show(1) * forecast.volatilityParts[i],
      expectedShortfall: forecast.shortfallParts[i],
    })),
    correlations: { ...matrixOf(correlationsOf(covariance, count)), realized: forecast.isRealized },
    weeklyCorrelations: forecast.weeklyCorrelations && matrixOf(forecast.weeklyCorrelations),
    worstWeeks: worstWeeks(
      panel,
      Float64Array.from(exposures, (exposure) => exposure.value),
    ).map((week) => ({
      ...week,
      first: formatInstant(week.first, 'date'),
      last: formatInstant(week.last, 'date'),
      worst: symbols[week.worst],
    })),
    events: events
      .flatMap((ofAsset, i) =>
        ofAsset.map((event) => ({
          ...event,
          symbol: symbols[i],
          step: 1 + dates.findIndex((date) => date >= String(event.target)),
        })),
      )
      .filter(({ own, step }) => own && step > 0)
      .sort((one, other) => one.step - other.step),
    uncovered,
  };
}
