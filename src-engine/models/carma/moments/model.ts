import { fromSeriesModel } from '../../series-model.ts';
import { createForecaster, SCENARIO_COUNT } from '../forecast.ts';
import { featuresOf, mgCarmaWith } from './family.ts';
import {
  fitMgCarma,
  type MgCarmaFit,
  type MgCarmaOptions,
  mgCarmaOptions,
  scenarioWith,
  smoothVariance,
} from './fit.ts';
import { momentSections } from './sections.ts';
import { summariseMgCarma } from './summary.ts';

export const mgCarmaModel = fromSeriesModel<MgCarmaOptions, MgCarmaFit>({
  name: 'mg-carma',
  label: 'MG-CARMA with price jumps',
  description:
    "Todorov and Tauchen's model of linked jumps in price and variance, fitted by matching simulated moments.",
  options: mgCarmaOptions,
  steps: ['day'],
  minimumDays: 150,
  refitDays: 500,
  fit: fitMgCarma,
  predictor(fit) {
    const { draws, level, returnsPerDay, scatter, available, drift } = fit;
    const scenarios = draws
      .slice(0, SCENARIO_COUNT)
      .map((draw) => featuresOf(draw, level))
      .map((features) => scenarioWith(mgCarmaWith(features), features.noise, returnsPerDay));
    const forecast = createForecaster({ scenarios, step: 1, scatter, ...(available.returns && { drift }) });
    return (series, request) => forecast(smoothVariance(series, fit, featuresOf(fit.point).jumpShare), request);
  },
  summarise: summariseMgCarma,
  sections: momentSections,
});
