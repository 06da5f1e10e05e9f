import type { FailedFold } from '../../models/walk-forward.ts';
import type { BacktestPlan } from './plan.ts';

export interface BandColumns {
  lower: Float64Array;
  upper: Float64Array;
}

/** Every column has one value an origin, and NaN where there is no forecast. */
export interface HorizonColumns {
  mean: Float64Array;
  crps: Float64Array;
  pit: Float64Array;
  /** HPD bands of the variance, one a level. */
  bands: BandColumns[];
}

export const CHART_LEVEL = 90;

export interface RiskColumns {
  valueAtRisk: Float64Array;
  expectedShortfall: Float64Array;
}

/** The share of a path's steps inside the bands made for them at one origin, in percent, one a level. */
export interface PathCoverage {
  steps: number;
  coverage: number[];
}

/** What one model forecast over a range of origins. */
export interface ForecastRecord {
  horizons: HorizonColumns[];
  /** The HPD band of daily volatility at `CHART_LEVEL` over the first horizon, as a forecast would have shown it. */
  volatilityBand: BandColumns;
  risk: RiskColumns[];
  fitCount: number;
  failures: FailedFold[];
  /** With a `train` window only: the coverage, or why there is none. */
  fromOneOrigin?: PathCoverage | string;
}

export function emptyRecord({ horizons, levels, risk }: BacktestPlan, originCount: number): ForecastRecord {
  const column = () => new Float64Array(originCount).fill(NaN);
  const band = () => ({ lower: column(), upper: column() });
  return {
    horizons: horizons.map(() => ({
      mean: column(),
      crps: column(),
      pit: column(),
      bands: levels.map(band),
    })),
    volatilityBand: band(),
    risk: (risk?.levels ?? []).map(() => ({ valueAtRisk: column(), expectedShortfall: column() })),
    fitCount: 0,
    failures: [],
  };
}

function columnsOf({ horizons, volatilityBand, risk }: ForecastRecord): Float64Array[] {
  return [
    ...horizons.flatMap(({ mean, crps, pit }) => [mean, crps, pit]),
    ...[volatilityBand, ...horizons.flatMap(({ bands }) => bands)].flatMap(({ lower, upper }) => [lower, upper]),
    ...risk.flatMap(({ valueAtRisk, expectedShortfall }) => [valueAtRisk, expectedShortfall]),
  ];
}

/** Joins the records of consecutive ranges of origins. */
export function joinRecords(plan: BacktestPlan, parts: ForecastRecord[]): ForecastRecord {
  const lengths = parts.map((part) => part.horizons[0].mean.length);
  const joined = emptyRecord(
    plan,
    lengths.reduce((total, length) => total + length),
  );
  const columns = columnsOf(joined);
  let offset = 0;
  parts.forEach((part, index) => {
    columnsOf(part).forEach((column, i) => columns[i].set(column, offset));
    offset += lengths[index];
    joined.fitCount += part.fitCount;
    joined.failures.push(...part.failures);
  });
  return { ...joined, fromOneOrigin: parts[0].fromOneOrigin };
}
