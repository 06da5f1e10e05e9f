/** The part of a forecast's input that the tasks on options share. */
import type { z } from 'zod';
import { forecastInput, type ForecastInput } from '../modelling/forecast-input.ts';

export const forecastSettings = forecastInput.omit({
  step: true,
  horizon: true,
  levels: true,
  scale: true,
  position: true,
  riskLevels: true,
  volatilityAbove: true,
  pricePasses: true,
  allPaths: true,
});

export function dailyForecast(settings: z.infer<typeof forecastSettings>, horizon: number): ForecastInput {
  return { ...forecastInput.parse({}), ...settings, step: 'day', horizon };
}
