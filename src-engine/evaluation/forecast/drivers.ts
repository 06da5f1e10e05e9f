/** Splits a daily forecast into its causes, by adding them one after another to the long-run level. */
import { dateInWords } from '../../core/wording/instants.ts';
import { EARNINGS } from '../../market/events.ts';
import { addEventVariance, type EventEffect } from '../../models/events/effects.ts';
import type { Driver } from '../../models/model.ts';
import { estimateCloseLink } from '../../models/returns/close-link.ts';
import { fadingMeans } from '../../numeric/fading-mean.ts';
import { mean } from '../../numeric/statistics.ts';
import type { Scale } from '../scale.ts';
import type { ForecastPaths } from './paths.ts';

export interface Contribution {
  /** `level`, `shocks`, `leverage`, `calendar`, `predictor` or `event`. */
  source: string;
  label: string;
  /** On the scale shown. The contributions add up to the last term's forecast. */
  contribution: number;
}

const LONG_RUN_HALF_LIFE = 250;
const OWN_DRIVERS = [
  { source: 'leverage', label: 'Leverage' },
  { source: 'calendar', label: 'Calendar' },
];

/** Each own event stands by itself, and those of the market by kind. */
function eventLabel({ event: { own, kind, date } }: EventEffect): string {
  const name = kind === EARNINGS ? 'Earnings' : kind;
  return own ? `${name}, ${dateInWords(date, false)}` : name;
}

export function splitForecast(
  { history, basis, ordinary, effects }: ForecastPaths,
  drivers: Driver[],
  scale: Scale,
): Contribution[] {
  const level =
    basis === 'close-to-close'
      ? estimateCloseLink(history).level
      : fadingMeans(history.days.variance, LONG_RUN_HALF_LIFE).at(-1);
  const withDrivers = (variances: Float64Array, chosen: Driver[], sign: number) =>
    variances.map(
      (value, step) => value * Math.exp(sign * chosen.reduce((total, { effects }) => total + effects[step], 0)),
    );
  let variances = withDrivers(ordinary, drivers, -1);
  const stages = [
    { source: 'level', label: 'Long-run level', variance: level ?? NaN },
    { source: 'shocks', label: 'Recent shocks', variance: mean(variances) },
  ];
  const predictors = (history.outside?.series ?? []).map(({ name }) => ({ source: 'predictor', label: name }));
  for (const { source, label } of [...OWN_DRIVERS, ...predictors]) {
    const chosen = drivers.filter(({ name }) => name === (source === 'predictor' ? label : source));
    variances = withDrivers(variances, chosen, 1);
    if (chosen.length > 0) stages.push({ source, label, variance: mean(variances) });
  }
  const onBasis =
    basis === 'close-to-close'
      ? effects
      : effects.map((effect) => ({ ...effect, closeFactor: effect.factor, variance: 0 }));
  const labels = [...new Set(effects.map(eventLabel))];
  labels.forEach((label, count) => {
    const expected = variances.slice();
    addEventVariance(
      expected,
      onBasis.filter((effect) => labels.indexOf(eventLabel(effect)) <= count),
    );
    stages.push({ source: 'event', label, variance: mean(expected) });
  });
  return stages.map(({ source, label, variance }, i) => ({
    source,
    label,
    contribution: scale.show(variance) - scale.show(stages[i - 1]?.variance ?? 0),
  }));
}
