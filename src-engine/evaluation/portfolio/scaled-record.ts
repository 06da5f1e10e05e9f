/** Records forecasts whose law is a fixed shape times a moving scale, so that no origin needs draws of its own. */
import { hpdInterval, type Interval } from '../../numeric/hpd.ts';
import { sorted } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { BacktestPlan } from '../backtest/plan.ts';
import { type BandColumns, CHART_LEVEL, type ForecastRecord } from '../backtest/record.ts';
import { nestedBands } from '../nested-bands.ts';
import { type TailRisk, tailRisks } from '../risk/tail.ts';
import { crps, probabilityTransform } from '../scores.ts';

/** The law of the mean squared return over some days. */
export interface VarianceLaw {
  mean: number;
  draws: Float64Array;
}

export interface Shape {
  horizons: ({ mean: number; ascending: Float64Array; bands: Interval[] } | undefined)[];
  volatilityBand: Interval;
  /** `mean` is the expected squared return over the risk horizon that the tails go with. */
  risk: { mean: number; tails: TailRisk[] } | undefined;
}

/** `lawOver` gives nothing for a horizon that it does not reach. Profits are in percent, over the plan's risk horizon. */
export function shapeOf(
  plan: BacktestPlan,
  lawOver: (days: number) => VarianceLaw | undefined,
  profits: Float64Array | undefined,
): Shape {
  const horizons = plan.horizons.map((days) => {
    const law = lawOver(days);
    const ascending = law && sorted(law.draws);
    return law && ascending && { mean: law.mean, ascending, bands: nestedBands(ascending, plan.levels) };
  });
  const ofRisk = plan.risk && lawOver(plan.risk.horizon);
  return {
    horizons,
    volatilityBand: horizons[0]
      ? hpdInterval(horizons[0].ascending.map(Math.sqrt), CHART_LEVEL / 100)
      : { lower: NaN, upper: NaN },
    risk: ofRisk && profits && { mean: ofRisk.mean, tails: tailRisks(profits, plan.risk?.levels ?? [], 1, true) },
  };
}

/** Gives the function that records one origin, from the mean squared return that is expected over a number of days. */
export function scaledRecorder(
  record: ForecastRecord,
  plan: BacktestPlan,
  actual: Float64Array[],
  random: RandomStream,
): (index: number, shape: Shape, expectedOver: (days: number) => number) => void {
  return (index, { horizons, volatilityBand, risk }, expectedOver) => {
    const recordBand = (columns: BandColumns, { lower, upper }: Interval, scale: number) => {
      columns.lower[index] = scale * lower;
      columns.upper[index] = scale * upper;
    };
    horizons.forEach((law, i) => {
      const [columns, expected] = [record.horizons[i], expectedOver(plan.horizons[i])];
      if (!law || !(expected > 0 && law.mean > 0)) return;
      const scale = expected / law.mean;
      columns.mean[index] = expected;
      columns.crps[index] = scale * crps(law.ascending, actual[i][index] / scale);
      columns.pit[index] = probabilityTransform(law.ascending, actual[i][index] / scale, random.uniform());
      law.bands.forEach((band, level) => recordBand(columns.bands[level], band, scale));
      if (i === 0) recordBand(record.volatilityBand, volatilityBand, Math.sqrt(scale));
    });
    risk?.tails.forEach(({ valueAtRisk, expectedShortfall }, level) => {
      const scale = Math.sqrt(expectedOver(plan.risk?.horizon ?? 1) / risk.mean);
      record.risk[level].valueAtRisk[index] = scale * valueAtRisk;
      record.risk[level].expectedShortfall[index] = scale * expectedShortfall;
    });
  };
}
