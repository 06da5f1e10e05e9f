import type { FutureSteps } from '../../market/history.ts';
import { mean } from '../../numeric/statistics.ts';
import { calendarEffect } from '../covariates/calendar-terms.ts';
import { followCovariates, futureKinds } from '../covariates/covariates.ts';
import { marketTerms } from '../covariates/market-terms.ts';
import type { Driver } from '../model.ts';
import type { VarianceSeries } from '../variance-series.ts';
import type { LogVarianceFit } from './fit.ts';

/** The covariates' effects on the coming steps. A market term's fades from where its news have left it. */
export function logVarianceDrivers(
  { plan, settings }: LogVarianceFit,
  series: VarianceSeries,
  future: FutureSteps,
): Driver[] {
  const { kinds: past, news } = followCovariates(plan)(series);
  const kinds = futureKinds(plan, series.history.market, future, future.time.length);
  const usualDay = mean(past.map((kind) => calendarEffect(kind, settings.effects)));
  const market = marketTerms(plan).flatMap(({ driver }, term): Driver[] =>
    plan.decays.flatMap((decay, pace) => {
      const effect =
        settings.effects[plan.calendar.length + 2 * term + pace] *
        news[term].reduce((total, value) => decay * total + value, 0);
      return driver ? { name: driver, effects: kinds.map((_, step) => effect * decay ** step) } : [];
    }),
  );
  return [
    ...market,
    { name: 'calendar', effects: kinds.map((kind) => calendarEffect(kind, settings.effects) - usualDay) },
  ];
}
