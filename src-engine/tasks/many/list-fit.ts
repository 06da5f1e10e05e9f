/** The fit that a list keeps for a symbol, and when it has gone stale. */
import { stageOf, type WorkContext } from '../../core/work.ts';
import { sliceHistory } from '../../market/history.ts';
import { isPooled } from '../../market/outside/outside.ts';
import { preparationOptions } from '../../market/prepare-history.ts';
import type { AutoFit } from '../../models/auto/auto.ts';
import type { FitSummary } from '../../models/model.ts';
import { type FitInput, type FitState, type ModelWithData, outsideNames } from '../modelling/fitting.ts';

export interface ListFit extends FitState {
  /** The options of the model and of the data's preparation, as text. */
  settings: string;
  /** The sum of the daily volatilities that it was fitted to, which shows a change in them. */
  fingerprint: number;
  pooled: boolean;
  warnings: string[];
}

/** A fit serves for a quarter, or until this share of the history is new to it. */
const MOST_NEW_DAYS = 66;
const MOST_NEW_SHARE = 0.1;
/** A vendor's rounding or a revised last bar changes the fingerprint by less than this many usual days. */
const LEAST_REVISION = 0.5;

function settingsOf({ options }: ModelWithData, input: FitInput): string {
  const keys = [...Object.keys(preparationOptions.shape), 'eventKinds'] as (keyof FitInput)[];
  return JSON.stringify([options, keys.map((key) => input[key])]);
}

function fingerprintOf({ history }: ModelWithData, rowCount: number): number {
  const { variance } = history.days;
  let total = 0;
  for (let row = 0; row < rowCount; row++) total += Math.sqrt(variance[row]) || 0;
  return total;
}

/** Whether a fit was made with these settings and inputs, from the start of these very rows, and not too long ago. */
export function stillServes(fit: ListFit, prepared: ModelWithData, input: FitInput): boolean {
  const { model, step, history } = prepared;
  const newRows = history.days.time.length - fit.rowCount;
  return (
    fit.model === model.name &&
    fit.step === step &&
    fit.settings === settingsOf(prepared, input) &&
    fit.outside?.join('\n') === outsideNames(history).join('\n') &&
    fit.firstTime === history.days.time[0] &&
    newRows >= 0 &&
    newRows <= Math.min(MOST_NEW_DAYS, MOST_NEW_SHARE * fit.rowCount) &&
    (fit.pooled || !isPooled(history.outside)) &&
    Math.abs(fingerprintOf(prepared, fit.rowCount) / fit.fingerprint - 1) * fit.rowCount < LEAST_REVISION
  );
}

/** The trials of `auto` are most of its fit's size, and serve only its report. */
function withoutTrials(fit: AutoFit): AutoFit {
  const { measured, 'close-to-close': closes } = fit.blend.targets;
  const none = { records: [], origins: new Float64Array(0) };
  const targets = { measured: { ...measured, ...none }, 'close-to-close': { ...closes, ...none } };
  return { ...fit, blend: { ...fit.blend, targets } };
}

/** Those of one member of `auto` concern its parameters, and would bury the doubts about the data. */
function mainWarnings({ warnings, members = [] }: FitSummary): string[] {
  return warnings.filter((text) => !members.some(({ label }) => text.startsWith(label)));
}

export async function fitForList(prepared: ModelWithData, input: FitInput, context: WorkContext): Promise<ListFit> {
  const { model, step, options, history } = prepared;
  const fit = await model.fit(history, { step, options, purpose: 'rolling' }, stageOf(context, 'fit', 0, 0.85));
  const { time } = history.days;
  return {
    model: model.name,
    step,
    firstTime: time[0],
    rowCount: time.length,
    outside: outsideNames(history),
    fit: model.name === 'auto' ? withoutTrials(fit as AutoFit) : fit,
    settings: settingsOf(prepared, input),
    fingerprint: fingerprintOf(prepared, time.length),
    pooled: isPooled(history.outside),
    warnings: mainWarnings(model.summarise(fit, history)),
  };
}

/** The data as a fit saw them. */
export function asFitted(prepared: ModelWithData, { rowCount }: ListFit): ModelWithData {
  return { ...prepared, history: sliceHistory(prepared.history, 'day', 0, rowCount) };
}
