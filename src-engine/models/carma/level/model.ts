import { fromSeriesModel } from '../../series-model.ts';
import { createForecaster, SCENARIO_COUNT } from '../forecast.ts';
import { type CarmaFit, type CarmaOptions, carmaOptions, fitCarma, scenarioOf } from './fit.ts';
import { carmaSections } from './sections.ts';
import { summariseCarma } from './summary.ts';

export const carmaModel = fromSeriesModel<CarmaOptions, CarmaFit>({
  name: 'carma',
  label: 'Lévy-driven CARMA',
  description:
    "Brockwell and Lindner's model: variance rises by jumps and decays on one or more time scales, fitted to its level.",
  options: carmaOptions,
  steps: ['day', '15m'],
  minimumDays: 100,
  refitDays: 250,
  fit: fitCarma,
  predictor({ draws, driver, stepsPerDay, scatter }) {
    const scenarios = draws.slice(0, SCENARIO_COUNT).map((draw) => scenarioOf(draw, driver));
    const forecast = createForecaster({ scenarios, step: 1 / stepsPerDay, scatter });
    return (series, request) => forecast(series.observed, request);
  },
  summarise: summariseCarma,
  sections: carmaSections,
});
