/** Forecasts from a fit that an earlier run has stored. */
import { InputError } from '../../core/errors.ts';
import { parseOptions } from '../../core/options.ts';
import { measuresAt } from '../../market/history.ts';
import { preparationOptions } from '../../market/measuring/options.ts';
import type { OutsideInputs } from '../../market/outside/attach.ts';
import { listOf } from '../../reading/notes.ts';
import type { SeriesDataset } from '../roles.ts';
import type { EarlierRun } from '../task.ts';
import { type FitInput, fitInput, type FitState, type ModelWithData, outsideNames, prepareModel } from './fitting.ts';
import type { ForecastInput } from './forecast-input.ts';

/** Whether the user changed a setting from its default to something other than the fit's. */
function clashes(asked: ForecastInput, fitted: FitInput, { model, options }: ModelWithData): boolean {
  const differ = (one: unknown, other: unknown) => JSON.stringify(one) !== JSON.stringify(other);
  const usual = fitInput.parse({});
  const keys = [...Object.keys(preparationOptions.shape), 'eventKinds'] as (keyof FitInput)[];
  if (keys.some((key) => differ(asked[key], usual[key]) && differ(asked[key], fitted[key]))) return true;
  const wanted = parseOptions(model.options, asked.options ?? {}, `the ${model.name} model`);
  return differ(wanted, model.options.parse({})) && differ(wanted, options);
}

/** A fit run settles the model, its options, the step and the preparation of the data. */
export function reuseFit(
  earlier: EarlierRun,
  asked: ForecastInput,
  dataset: SeriesDataset,
  inputs: OutsideInputs,
): [ModelWithData, FitState] {
  if (earlier.task !== 'fit') {
    throw new InputError(`A forecast cannot build on a ${earlier.task} run.`, 'Choose a fit, or none to fit afresh.');
  }
  if (asked.parameters)
    throw new InputError(
      'A forecast builds on a stored fit or on given parameters, not on both.',
      'Leave one of them out.',
    );
  const state = earlier.result.state as FitState;
  if ((asked.model ?? state.model) !== state.model || (asked.step ?? state.step) !== state.step) {
    throw new InputError(
      `The chosen fit is of the ${state.model} model with a step of "${state.step}", which is not what this forecast asks for.`,
      'Use that model and step, or forecast without the fit.',
    );
  }
  const fitted = { ...fitInput.parse(earlier.input), model: state.model, step: state.step };
  const prepared = prepareModel(fitted, dataset, {
    ...inputs,
    eventKinds: inputs.events?.length ? fitted.eventKinds : undefined,
  });
  if (clashes(asked, fitted, prepared)) {
    throw new InputError(
      'The chosen fit was made with other settings.',
      'Leave them as they were, or forecast without the fit.',
    );
  }
  const { time } = measuresAt(prepared.history, state.step);
  if (time[0] !== state.firstTime || time.length < state.rowCount) {
    throw new InputError(
      'The chosen fit was made from other data.',
      'Fit the model again, or forecast without the fit.',
    );
  }
  const [then, now] = [state.outside ?? [], outsideNames(prepared.history)];
  if (then.join('\n') === now.join('\n')) return [prepared, state];
  const listed = (names: string[]) => (names.length > 0 ? listOf(names) : 'none');
  throw new InputError(
    `The chosen fit was made with other predictors and events: it had ${listed(then)}, and this forecast has ${listed(now)}.`,
    'Give it the same ones, or forecast without the fit.',
  );
}
