import { type MarketHistory, measuresAt, stepsPerDay } from '../../market/history.ts';
import type { Prediction } from '../../models/model.ts';
import { checkPrediction, singleSteps } from '../../models/prediction.ts';
import { calendarAfter, observedAverage, type Origin } from '../../models/walk-forward.ts';
import { hpdInterval, type Interval } from '../../numeric/hpd.ts';
import type { RandomStream } from '../../random/stream.ts';
import { nestedBands } from '../nested-bands.ts';
import { simulateReturns } from '../risk/price-paths.ts';
import { estimateReturnLaw, type ReturnLaw } from '../risk/return-law.ts';
import { tailRisks } from '../risk/tail.ts';
import { crps, probabilityTransform } from '../scores.ts';
import { drawSorter } from '../sort-draws.ts';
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

/** Asks for forecasts at ascending origins, and keeps what the scores need of each so that its draws can go. */
export class Recorder {
  readonly record: ForecastRecord;
  private readonly history: MarketHistory;
  private readonly plan: BacktestPlan;
  private readonly firstOrigin: number;
  private readonly sort: (draws: Float64Array) => Float64Array;
  private returnLaw: ReturnLaw | null = null;
  private returnLawExpiry = 0;

  constructor(history: MarketHistory, plan: BacktestPlan, { first, end }: OriginRange) {
    this.record = emptyRecord(plan, end - first);
    this.history = history;
    this.plan = plan;
    this.firstOrigin = first;
    this.sort = drawSorter(plan.drawCount);
  }

  forecast({ origin, known, predict, random }: Origin): void {
    const { step, horizons, drawCount, risk } = this.plan;
    const future = calendarAfter(this.history, step, origin, Math.max(...horizons, risk?.horizon ?? 0));
    const law = risk && drawCount > 0 && risk.horizon <= future.time.length ? this.returnLawAt(known, origin) : null;
    const pathLength = risk && law ? risk.horizon : 1;

    const targets = singleSteps(pathLength);
    const targetOf = horizons.map((horizon) => {
      if (horizon > future.time.length) return null;
      return horizon === 1 ? 0 : targets.push({ first: 1, last: horizon }) - 1;
    });
    const prediction = checkPrediction(predict(known, { targets, future, drawCount, random }));

    const index = origin - this.firstOrigin;
    const { variance } = measuresAt(this.history, step);
    targetOf.forEach((target, i) => {
      if (target === null) return;
      const columns = this.record.horizons[i];
      columns.mean[index] = prediction.mean[target];
      if (drawCount === 0) return;
      const actual = observedAverage(variance, origin, horizons[i]);
      this.recordDraws(columns, index, prediction.draws[target], actual, random);
    });
    if (law) this.recordRisk(law, prediction, future.slot.subarray(0, pathLength), index, random);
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

  private recordRisk(
    law: ReturnLaw,
    prediction: Prediction,
    slots: Float64Array,
    index: number,
    random: RandomStream,
  ): void {
    const { risk } = this.plan;
    const paths = simulateReturns(law, { prediction, slots, repeats: PATHS_A_DRAW, random });
    tailRisks(paths[paths.length - 1], risk?.levels ?? []).forEach(({ valueAtRisk, expectedShortfall }, i) => {
      this.record.risk[i].valueAtRisk[index] = valueAtRisk;
      this.record.risk[i].expectedShortfall[index] = expectedShortfall;
    });
  }
}
