/**
 * The regression coefficients that the members of a list share, towards which each member's own are shrunk. They are one
 * Fisher-scoring step from the coefficients of many markets, whose terms add up over members and over time.
 */
import priors from './priors.json' with { type: 'json' };
import type { MarketHistory } from '../../market/history.ts';
import { firstAtLeast, type ListPrior } from '../../market/outside/outside.ts';
import { DAY } from '../../market/zone.ts';
import { crossProducts, dot, invertSymmetric, multiplyVector } from '../../numeric/least-squares.ts';
import { VARIANCE_TARGETS } from '../model.ts';
import { hasCloseReturns } from '../returns/close-link.ts';
import { LARGEST_RATIO } from '../variance-series.ts';
import { ordinarySeries } from './common-volatility.ts';
import { inRegressionOrder, priorsKey, regressionDesign, rowsOfSpan, SPANS, WARM_UP_ROWS } from './regression.ts';
import { followOwnState } from './signals.ts';

/** A year of rows settles a member's long-run level. */
const SKIPPED_ROWS = 230;
/** A list's slopes are worth as much as those of many markets once it has about this many rows, since its members move together. */
const PRIOR_ROWS = 10_000;
const LEAST_ROWS = 1000;

/** What one member's rows of one calendar year say of one table of coefficients. */
export interface YearEvidence {
  /** All its outcomes were known before this year began. */
  year: number;
  /** Names the table of priors, and the target. */
  key: string;
  /** X'X, and for each span X'(y / f - 1). */
  products: Float64Array;
  slopes: Float64Array[];
}

const tables = priors as Record<string, number[][]>;

/** The history has the list's common volatility. Days without it, on which a member is forecast alone, say nothing. */
export function evidenceOf(history: MarketHistory): YearEvidence[] {
  const outside = inRegressionOrder(history.outside?.series ?? []).filter(({ role }) => role !== 'predictor');
  if (!outside.some(({ role }) => role === 'common')) return [];
  const series = ordinarySeries(history);
  const state = followOwnState()(series);
  const reach = SPANS[SPANS.length - 1].last;
  const known = history.days.time.subarray(WARM_UP_ROWS + reach);
  if (known.length <= SKIPPED_ROWS) return [];
  const yearOf = (date: number) => new Date(date + 2 * DAY).getUTCFullYear() + 1;
  const targets = VARIANCE_TARGETS.filter((target) =>
    target === 'measured' ? !series.noisy : hasCloseReturns(history),
  );
  return targets.flatMap((target) => {
    const key = priorsKey(
      target,
      series,
      outside.map(({ role }) => role),
    );
    const design = regressionDesign(series, state, target, outside);
    const spans = SPANS.map((span) => rowsOfSpan(design, span));
    const { columns } = spans[0];
    const ratios = spans.map(({ response }, span) => {
      const logs = new Float64Array(known.length);
      columns.forEach((column, i) => {
        const coefficient = tables[key][span][i];
        for (let row = 0; row < logs.length; row++) logs[row] -= coefficient * column[row];
      });
      return logs.map((log, row) => response[row] * Math.exp(log));
    });
    const evidence = [];
    for (let start = SKIPPED_ROWS, end = start; start < known.length; start = end) {
      const year = yearOf(known[start]);
      end = firstAtLeast(known.length, (row) => yearOf(known[row]), year + 1);
      const part = columns.map((column) => column.subarray(start, end));
      const slopes = ratios.map((all) => {
        const scores = all.subarray(start, end).map((ratio) => Math.min(LARGEST_RATIO, ratio) - 1 || 0);
        return Float64Array.from(part, (column) => dot(scores, column));
      });
      const present = ratios[0].subarray(start, end).map((ratio) => Number(ratio >= 0));
      evidence.push({ year, key, slopes, products: crossProducts(part, present) });
    }
    return evidence;
  });
}

function addTo(total: Float64Array, values: Float64Array): void {
  values.forEach((value, i) => (total[i] += value));
}

/** The constant is left as it is: it follows the crises of the sample, which foretell nothing. */
function coefficientsOf({ key, products, slopes }: YearEvidence): number[][] {
  const size = slopes[0].length;
  return SPANS.map(({ first, last }, span) => {
    const penalty = PRIOR_ROWS * Math.sqrt(last - first + 1);
    const inverse = invertSymmetric(products.map((entry, i) => entry + (i > 0 && i % (size + 1) === 0 ? penalty : 0)));
    const moves = multiplyVector(inverse, slopes[span]).fill(0, 0, 1);
    return tables[key][span].map((coefficient, i) => coefficient + moves[i]);
  });
}

/** The list's coefficients as they could have been known at the start of each year. */
export function listPriorsFrom(evidence: YearEvidence[]): ListPrior[] {
  const totals = new Map<string, YearEvidence>();
  const ordered = [...evidence].sort((one, other) => one.year - other.year || one.key.localeCompare(other.key));
  return ordered.flatMap(({ year, key, products, slopes }, i) => {
    const total = totals.get(key) ?? {
      year,
      key,
      products: products.map(() => 0),
      slopes: slopes.map((one) => one.map(() => 0)),
    };
    totals.set(key, total);
    addTo(total.products, products);
    total.slopes.forEach((sum, span) => addTo(sum, slopes[span]));
    const isLastOfYear = ordered[i + 1]?.year !== year || ordered[i + 1].key !== key;
    return isLastOfYear && total.products[0] >= LEAST_ROWS
      ? { from: Date.UTC(year, 0), key, coefficients: coefficientsOf(total) }
      : [];
  });
}
