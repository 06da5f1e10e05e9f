import { type MarketHistory, measuresAt, stepsPerDay } from '../../market/history.ts';
import { addEventVariance } from '../../models/events/effects.ts';
import { checkPrediction, singleSteps } from '../../models/prediction.ts';
import { accumulate, expectedSquares, type PathRequest, simulateReturns } from '../../models/returns/price-paths.ts';
import { estimateReturnLaw, type ReturnLaw } from '../../models/returns/return-law.ts';
import { calendarAfter, observedAverage, type Origin, outcomesFor } from '../../models/walk-forward.ts';
import { hpdInterval, type Interval } from '../../numeric/hpd.ts';
import { drawSorter } from '../../numeric/sort-draws.ts';
import { mean } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { VarianceDraws } from '../forecast/paths.ts';
import { nestedBands } from '../nested-bands.ts';
import { tailRisks } from '../risk/tail.ts';
import { crps, probabilityTransform } from '../scores.ts';
import type { BacktestPlan, OriginRange } from './plan.ts';
import { type BandColumns, CHART_LEVEL, emptyRecord, type ForecastRecord, type HorizonColumns } from './record.ts';

/** The law of returns moves slowly, and estimating it costs more than a forecast. */
const DAYS_A_RETURN_LAW = 20;
/** A 1% tail needs more paths than a band needs draws. */
const PATHS_A_DRAW = 3;

function recordBand(band: BandColumns, index: number, { lower, upper }: Interval): void {
  band.lower[index] = lower;
  band.upper[index] = upper;
}

/** The mean squared close-to-close return over each horizon. Without a law of returns it has no draws. */
function closeForecasts(law: ReturnLaw | null, request: PathRequest): (horizon: number) => VarianceDraws {
  const paths = law && simulateReturns(law, request);
  const expected = paths?.expected ?? expectedSquares(request) ?? new Float64Array(0);
  if (!paths) addEventVariance(expected, request.prediction.events?.effects ?? []);
  const sums = paths && accumulate(paths.moves, 'square');
  return (horizon) => {
    const draws = sums?.[horizon - 1] ?? new Float64Array(0);
    for (let path = 0; path < draws.length; path++) draws[path] /= horizon;
    return { mean: mean(expected.subarray(0, horizon)), draws };
  };
}

/** Asks for forecasts at ascending origins, and keeps what the scores need of each so that its draws can go. */
export class Recorder {
  readonly record: ForecastRecord;
  private readonly history: MarketHistory;
  private readonly plan: BacktestPlan;
  private readonly outcomes: Float64Array;
  private readonly firstOrigin: number;
  private readonly sort: (draws: Float64Array) => Float64Array;
  private returnLaw: ReturnLaw | null = null;
  private returnLawExpiry = 0;

  constructor(history: MarketHistory, plan: BacktestPlan, { first, end }: OriginRange) {
    this.record = emptyRecord(plan, end - first);
    this.history = history;
    this.plan = plan;
    this.outcomes = outcomesFor(plan.target ?? 'measured', measuresAt(history, plan.step));
    this.firstOrigin = first;
    this.sort = drawSorter(plan.drawCount);
  }

  forecast({ origin, known, predict, random }: Origin): void {
    const { step, target, horizons, drawCount, risk } = this.plan;
    const future = calendarAfter(this.history, step, origin, Math.max(...horizons, risk?.horizon ?? 0));
    const law = drawCount > 0 && (risk || target === 'close-to-close') ? this.returnLawAt(known, origin) : null;
    const riskSteps = law && risk && risk.horizon <= future.time.length ? risk.horizon : 0;
    const reached = horizons.filter((horizon) => horizon <= future.time.length);
    const steps = singleSteps(Math.max(1, riskSteps, ...(target === 'close-to-close' ? reached : [])));
    const averages =
      target === 'close-to-close' ? [] : reached.filter((last) => last > 1).map((last) => ({ first: 1, last }));
    const prediction = checkPrediction(predict(known, { targets: [...steps, ...averages], future, drawCount, random }));
    const request = { history: known, step, prediction, future, stepCount: steps.length, repeats: 1, random };

    const forecastOver =
      target === 'close-to-close'
        ? closeForecasts(law, request)
        : (horizon: number) => {
            const at = horizon === 1 ? 0 : steps.length + averages.findIndex(({ last }) => last === horizon);
            return { mean: prediction.mean[at], draws: prediction.draws[at] };
          };
    const index = origin - this.firstOrigin;
    for (const horizon of reached) {
      const columns = this.record.horizons[horizons.indexOf(horizon)];
      const { mean, draws } = forecastOver(horizon);
      columns.mean[index] = mean;
      if (draws.length > 0)
        this.recordDraws(columns, index, draws, observedAverage(this.outcomes, origin, horizon), random);
    }
    if (law && riskSteps > 0) this.recordRisk(law, { ...request, stepCount: riskSteps, repeats: PATHS_A_DRAW }, index);
  }

  private returnLawAt(known: MarketHistory, origin: number): ReturnLaw | null {
    if (origin >= this.returnLawExpiry) {
      this.returnLaw = estimateReturnLaw(known, this.plan.step);
      this.returnLawExpiry = origin + DAYS_A_RETURN_LAW * stepsPerDay(known, this.plan.step);
    }
    return this.returnLaw;
  }

  private recordDraws(
    columns: HorizonColumns,
    index: number,
    draws: Float64Array,
    actual: number,
    random: RandomStream,
  ): void {
    const ascending = this.sort(draws);
    columns.crps[index] = crps(ascending, actual);
    columns.pit[index] = probabilityTransform(ascending, actual, random.uniform());
    nestedBands(ascending, this.plan.levels).forEach((band, i) => recordBand(columns.bands[i], index, band));
    if (columns !== this.record.horizons[0]) return;
    for (let i = 0; i < ascending.length; i++) ascending[i] = Math.sqrt(ascending[i]);
    recordBand(this.record.volatilityBand, index, hpdInterval(ascending, CHART_LEVEL / 100));
  }

  private recordRisk(law: ReturnLaw, request: PathRequest, index: number): void {
    const returns = accumulate(simulateReturns(law, request).moves, 'value');
    tailRisks(returns[returns.length - 1], this.plan.risk?.levels ?? [], 1, request.history.inPoints).forEach(
      ({ valueAtRisk, expectedShortfall }, i) => {
        this.record.risk[i].valueAtRisk[index] = valueAtRisk;
        this.record.risk[i].expectedShortfall[index] = expectedShortfall;
      },
    );
  }
}
