import { type Gig, gigMean } from '../../numeric/gig.ts';
import { mean } from '../../numeric/statistics.ts';
import type { ParameterSet } from '../../processes/simulator.ts';
import type { PriceModel } from './price-model.ts';
import type { Recipe } from './recipe.ts';

/** The fit as the GIG-Harris price simulator takes it, with the daily pattern averaged over the working week. */
export function parameterSetOf(
  { recipe, price }: { recipe: Recipe; price: PriceModel },
  alpha: number,
  law: Gig,
): ParameterSet {
  const { periodicity, rowsPerDay } = recipe;
  const { jumps, forecastDrift } = price;
  const weekdays = Float64Array.of(0, 1, 2, 3, 4);
  const pattern = periodicity
    ? Array.from({ length: rowsPerDay }, (_, slot) =>
        mean(weekdays.map((day) => periodicity.factors[day * rowsPerDay + slot])),
      )
    : [];
  const parameters = {
    alpha,
    ...law,
    mu: forecastDrift?.meanMu ?? 0,
    beta: forecastDrift?.meanBeta ?? 0,
    jumpsPerDay: jumps.share * rowsPerDay,
    jumpDeviation: jumps.share > 0 ? Math.sqrt((mean(jumps.variances) * gigMean(law)) / rowsPerDay) : 0,
    pattern,
  };
  return { simulator: 'gig-harris', parameters };
}
