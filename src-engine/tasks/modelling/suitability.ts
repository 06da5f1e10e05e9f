import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { type MarketHistory, measuresAt, type Step } from '../../market/history.ts';
import { attachOutside, type OutsideInputs } from '../../market/outside/attach.ts';
import { type PreparationOptions, prepareHistory } from '../../market/prepare-history.ts';
import { rowsWhere } from '../../numeric/rows-where.ts';
import type { Model } from '../../models/model.ts';
import { models } from '../../models/registry.ts';
import { rewording } from '../../reports/own-units.ts';
import type { SeriesDataset } from '../roles.ts';
import { ignoringWarnings } from './outside-inputs.ts';

/** The step asked for; else the day, unless a model works on slots alone. */
export function settleStep(chosen: Model[], asked: Step | undefined): Step {
  const step = asked ?? (chosen.every(({ steps }) => steps.includes('day')) ? 'day' : '15m');
  const unfit = chosen.find(({ steps }) => !steps.includes(step));
  if (!unfit) return step;
  throw new InputError(
    `The ${unfit.name} model does not work with a step of "${step}".`,
    `Use the step "${unfit.steps[0]}", or another model.`,
  );
}

/** Throws unless the history has rows of this step in which the price moved. */
function requireRows(history: MarketHistory, step: Step): void {
  if (step === '15m' && !history.slots) {
    throw new InputError(
      'These data are too coarse for 15-minute slots.',
      'Use the step "day", or import bars of 15 minutes or less.',
    );
  }
  const { variance } = measuresAt(history, step);
  if (variance.includes(0) && !variance.some((value) => value > 0)) {
    throw new InputError(
      'The price is constant, so there is no volatility to model.',
      'Check that the right column was chosen.',
    );
  }
}

function countUsableDays({ days }: MarketHistory): number {
  return rowsWhere(days.variance.length, (row) => days.variance[row] >= 0).length;
}

function requireDays(history: MarketHistory, model: Model, step: Step): void {
  const dayCount = countUsableDays(history);
  if (dayCount >= model.minimumDays) return;
  const able = models.filter(({ minimumDays, steps }) => minimumDays <= dayCount && steps.includes(step));
  throw new InputError(
    `There are too few ${history.period ?? 'day'}s: the data hold ${formatCount(dayCount, history.period ?? 'full trading day')}, and the ${model.name} model needs ${model.minimumDays}.`,
    `Import a longer history${able.length > 0 ? `, or choose one of ${able.map(({ name }) => name).join(', ')}` : ''}.`,
  );
}

export interface ModellingData {
  history: MarketHistory;
  /** What casts doubt on any result from these data. */
  dataWarnings: string[];
}

/** Prepares a data set, and refuses it unless it suits every model at this step. */
export function prepareFor(
  chosen: Model[],
  step: Step,
  dataset: SeriesDataset,
  options: Partial<PreparationOptions>,
  inputs: OutsideInputs = {},
): ModellingData {
  const { history: own, warnings } = prepareHistory(dataset.series, options);
  const { history, notes } = attachOutside(own, dataset, inputs);
  requireRows(history, step);
  for (const model of chosen) requireDays(history, model, step);
  const { kind, description } = history.proxy;
  const noisy =
    kind === 'squared-returns'
      ? [`${rewording(history)(description)} Intraday bars, or daily highs and lows, would say more.`]
      : [];
  return { history, dataWarnings: [...warnings, ...noisy, ...notes, ...ignoringWarnings(chosen, history)] };
}
