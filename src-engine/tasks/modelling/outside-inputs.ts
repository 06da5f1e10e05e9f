import type { MarketHistory } from '../../market/history.ts';
import type { OutsideInputs } from '../../market/outside/attach.ts';
import type { Model } from '../../models/model.ts';
import { models } from '../../models/registry.ts';
import type { Role } from '../roles.ts';
import type { TaskResources } from '../task.ts';

/** The roles of the data sets that can inform a model. */
export const INFORMING_ROLES: Role[] = ['implied', 'predictor', 'events'];

/** Every backtest that is given events says so. */
export const KNOWN_EVENTS_CAUTION =
  'The dates of events are taken as known at every origin, although some are announced only weeks ahead.';

export function outsideInputsOf({ datasets }: TaskResources, { eventKinds }: { eventKinds?: string[] }): OutsideInputs {
  return { implied: datasets.implied, predictor: datasets.predictor, events: datasets.events, eventKinds };
}

/** Names the models that were given predictors or events and cannot use them. */
export function ignoringWarnings(chosen: Model[], { outside }: MarketHistory): string[] {
  const deaf = chosen.filter(({ takesOutside }) => outside && !takesOutside).map(({ label }) => label);
  if (deaf.length === 0) return [];
  const able = models.filter(({ takesOutside }) => takesOutside).map(({ name }) => name);
  return [
    `${deaf.join(', ')} ${deaf.length === 1 ? 'ignores' : 'ignore'} the predictors and events. The models that use them are ${able.join(', ')}.`,
  ];
}
