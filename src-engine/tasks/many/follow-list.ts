import type { OutsideInputs } from '../../market/outside/attach.ts';
import { type FitInput, type ModelWithData } from '../modelling/fitting.ts';
import { requireDataset } from '../resources.ts';
import type { TaskResources } from '../task.ts';
import { type ListFit, stillServes } from './list-fit.ts';
import { memberMaker } from './members.ts';
import { preparePooled } from './pooling.ts';

/** A symbol's data and fit as its watchlist has them; undefined unless the forecast asks for the list's model and inputs. */
export function followList(
  asked: FitInput,
  resources: TaskResources,
  own: OutsideInputs,
): { prepared: ModelWithData; fit: ListFit } | undefined {
  const { membership } = resources;
  if (!membership || (asked.step ?? 'day') !== 'day') return undefined;
  const { shared, pool, fit } = membership;
  const prepared = preparePooled({
    member: memberMaker(shared)(requireDataset(resources), own),
    settings: asked,
    pool,
  });
  return stillServes(fit, prepared, asked) ? { prepared, fit } : undefined;
}
