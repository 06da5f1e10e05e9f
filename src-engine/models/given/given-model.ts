import { z } from 'zod';
import { describeFields } from '../../core/options.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import type { MarketHistory } from '../../market/history.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import type { FitSummary, Model } from '../model.ts';
import { findModel } from '../registry.ts';
import { fromSeriesModel } from '../series-model.ts';
import type { GivenBehaviour, Values } from './specification.ts';
import { type ReadSet, readSet } from './written-set.ts';

/** Beyond this ratio of long-run variances, the parameters are likelier to be in another unit than of another period. */
const SUSPECT_RATIO = 5;
/** Enough to find the present state, and for the longest average of HAR with some errors after it. */
const LEAST_DAYS = 50;

function levelWarnings({ meanVariance }: GivenBehaviour, { days, daysPerYear }: MarketHistory): string[] {
  const measured = mean(finite(days.variance));
  if (meanVariance === undefined || Math.abs(Math.log(meanVariance / measured)) < Math.log(SUSPECT_RATIO)) return [];
  const [implied, found] = [meanVariance, measured].map((variance) =>
    formatNumber(Math.sqrt(variance * daysPerYear), 3),
  );
  return [
    `The parameters imply a long-run volatility of ${implied}% a year, and the data have ${found}%. Check that they are for returns in percent and time in days.`,
  ];
}

function summaryOf(
  { specification, parameters, unread }: ReadSet,
  behaviour: GivenBehaviour,
  history: MarketHistory,
): FitSummary {
  const fields = describeFields(specification.parameters).filter(({ name }) => parameters[name] !== undefined);
  const numbers = fields.filter(({ name }) => typeof parameters[name] === 'number');
  const others = fields.filter((field) => !numbers.includes(field) && String(parameters[field.name]) !== '');
  const withoutInterval = (estimate: number, meaning: string) => ({ estimate, lower: NaN, upper: NaN, meaning });
  return {
    headline: `The parameters were given and not fitted, so the bands allow for no error in them. The data supply ${behaviour.fromData}.`,
    parameters: Object.fromEntries(
      numbers.map(({ name, help }) => [name, withoutInterval(Number(parameters[name]), help)]),
    ),
    diagnostics: Object.fromEntries(
      others.map(({ name }) => [
        name,
        [parameters[name]]
          .flat()
          .map((item) => (typeof item === 'number' ? formatNumber(item, 6) : item))
          .join(', '),
      ]),
    ),
    warnings: [
      ...levelWarnings(behaviour, history),
      ...(unread.length > 0
        ? [`These values are not used, as they follow from the others or from the data: ${unread.join(', ')}.`]
        : []),
    ],
  };
}

/**
 * A registered model at written-down parameters, under its own name. No worker can look it up, so a backtest walks it in
 * the task's process. `chosen` is the model that the user named beside the set, if any.
 */
export function givenModel(written: Values, chosen?: string): Model {
  const set = readSet(written, chosen);
  const behaviour = set.specification.create(set.parameters);
  const { name, label, description, steps, minimumDays, priceBasis } = findModel(set.specification.model);
  const naming = {
    name,
    label: `${label} (given parameters)`,
    description,
    options: z.strictObject({}),
    steps: set.step && steps.includes(set.step) ? [set.step] : steps,
    minimumDays: Math.min(minimumDays, LEAST_DAYS),
    refitDays: 250,
    priceBasis,
    given: true,
    sections: () => [],
  };
  return 'onSeries' in behaviour
    ? fromSeriesModel({
        ...naming,
        ...behaviour.onSeries,
        summarise: (_, { history }) => summaryOf(set, behaviour, history),
      })
    : { ...naming, ...behaviour.onHistory, summarise: (_, history) => summaryOf(set, behaviour, history) };
}
