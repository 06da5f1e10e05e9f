import { z } from 'zod';
import { InputError } from '../core/errors.ts';
import { field, parseOptions } from '../core/options.ts';
import { stageOf, type WorkContext } from '../core/work.ts';
import { bandLevels, confidenceLevels, inOrder, riskLevelsField, USUAL_LEVELS } from '../evaluation/fields.ts';
import { type ForecastPaths, simulateForecast } from '../evaluation/forecast/paths.ts';
import { type PathSummary, summarisePaths } from '../evaluation/forecast/summary.ts';
import { scaleOf, SCALES } from '../evaluation/scale.ts';
import { measuresAt, sliceHistory, type Step } from '../market/history.ts';
import type { MarketSeries } from '../market/series.ts';
import { createStream } from '../random/stream.ts';
import { fitSections } from '../reports/fit.ts';
import { drawsExport, forecastExport } from '../reports/forecast/exports.ts';
import { forecastHeadline, priceSection, riskSection, volatilitySection } from '../reports/forecast/sections.ts';
import {
  fitInput,
  type FitInput,
  fitModel,
  type FitState,
  type ModelWithData,
  prepareModel,
} from './modelling/fitting.ts';
import { requireDataset } from './resources.ts';
import type { EarlierRun, Task } from './task.ts';

const USUAL_DRAWS = 10_000;
/** Of steps times paths, which bounds the memory at about 40 MB for each quantity. */
const MOST_VALUES = 5_000_000;

const thresholds = z.array(z.number().positive()).max(12).optional();
const { model, options, step, ...preparation } = fitInput.shape;

const input = z.strictObject({
  model,
  options,
  step,
  horizon: field(z.int().min(1).max(2500).default(22), {
    label: 'Horizon',
    help: 'How many steps to forecast.',
    unit: 'steps',
  }),
  levels: field(bandLevels.default(USUAL_LEVELS), {
    label: 'Bands',
    help: 'The probability that each band holds.',
    unit: '%',
  }),
  scale: field(z.enum(SCALES).default('volatility'), {
    label: 'Scale',
    help: 'Annualised volatility in percent, or variance in percent squared a day. Bands are the shortest on the scale shown.',
    choiceLabels: { volatility: 'Annualised volatility', variance: 'Daily variance' },
    advanced: true,
  }),
  riskLevels: riskLevelsField,
  volatilityAbove: field(thresholds, {
    label: 'Chance of volatility above',
    help: 'Gives the chance that volatility passes each of these levels, on the scale shown.',
    advanced: true,
  }),
  pricePasses: field(thresholds, {
    label: 'Chance that the price passes',
    help: 'Gives the chance that the price rises above, or falls below, each of these levels.',
    advanced: true,
  }),
  draws: field(z.int().min(200).max(200_000).optional(), {
    label: 'Simulated paths',
    help: 'More give smoother bands and tails. Left out, 10,000, or fewer at very long horizons.',
    advanced: true,
  }),
  ...preparation,
});

export type ForecastInput = z.infer<typeof input>;

export interface ForecastSummary extends PathSummary {
  model: string;
  step: Step;
  scale: ForecastInput['scale'];
  /** Of the times in `origin` and `target`. */
  zone: string;
  warnings: string[];
}

/** Whether the user changed a setting from its default to something other than the fit's. */
function clashes(asked: ForecastInput, fitted: FitInput, { model, options }: ModelWithData): boolean {
  const differ = (one: unknown, other: unknown) => JSON.stringify(one) !== JSON.stringify(other);
  const usual = fitInput.parse({});
  const keys = Object.keys(preparation) as (keyof typeof preparation)[];
  if (keys.some((key) => differ(asked[key], usual[key]) && differ(asked[key], fitted[key]))) return true;
  const wanted = parseOptions(model.options, asked.options ?? {}, `the ${model.name} model`);
  return differ(wanted, model.options.parse({})) && differ(wanted, options);
}

/** A fit run settles the model, its options, the step and the preparation of the data. */
function reuseFit(earlier: EarlierRun, asked: ForecastInput, series: MarketSeries): [ModelWithData, FitState] {
  if (earlier.task !== 'fit') {
    throw new InputError(`A forecast cannot build on a ${earlier.task} run.`, 'Choose a fit, or none to fit afresh.');
  }
  const state = earlier.result.state as FitState;
  if ((asked.model ?? state.model) !== state.model || (asked.step ?? state.step) !== state.step) {
    throw new InputError(
      `The chosen fit is of the ${state.model} model with a step of "${state.step}", which is not what this forecast asks for.`,
      'Use that model and step, or forecast without the fit.',
    );
  }
  const fitted = { ...fitInput.parse(earlier.input), model: state.model, step: state.step };
  const prepared = prepareModel(fitted, series);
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
  return [prepared, state];
}

async function fitAfresh(
  asked: ForecastInput,
  series: MarketSeries,
  context: WorkContext,
): Promise<[ModelWithData, FitState]> {
  const prepared = prepareModel(asked, series);
  return [prepared, await fitModel(prepared, stageOf(context, 'fit', 0, 0.85))];
}

function drawCountOf({ draws, horizon }: ForecastInput): number {
  const most = Math.floor(MOST_VALUES / horizon);
  if (draws === undefined || draws <= most) return draws ?? Math.min(USUAL_DRAWS, most);
  throw new InputError(
    `${draws} paths of ${horizon} steps would take too much memory.`,
    `Ask for at most ${most} paths.`,
  );
}

function cautions(
  { history, step, timeline, origin, steps, prices }: ForecastPaths,
  { pricePasses = [] }: ForecastInput,
): string[] {
  const warnings = [];
  if (step === 'day' && history.slots && history.slots.time.length > origin * history.slotsPerDay) {
    warnings.push(
      `The data end part of the way through a day, so the forecast starts from the close of ${timeline.name(origin - 1)}.`,
    );
  }
  if (steps.length > origin / 2) {
    warnings.push(
      `The horizon is long beside the ${timeline.span(origin)} of data, so the later bands rest on little evidence.`,
    );
  }
  if (pricePasses.length > 0 && !prices)
    warnings.push('These data have no prices, so no chance of passing a price is given.');
  return warnings;
}

export const forecastTask: Task<ForecastInput, ForecastSummary> = {
  name: 'forecast',
  label: 'Forecast',
  view: 'forecast',
  onDataset: true,
  reportRank: 1,
  command: {
    description: 'Forecast volatility and price, with HPD bands. Several sources give one result each.',
    example: 'forecast ibm.csv --horizon 22 --levels 50,90',
    table: 'the forecast',
    earlierRun: "Forecast from this fit of the project's, instead of fitting afresh.",
    modelOptions: 'one',
    manySources: true,
  },
  input,
  async run(asked, resources, context) {
    const { name, series } = requireDataset(resources);
    const drawCount = drawCountOf(asked);
    const [earlier] = resources.earlierRuns;
    const [prepared, state] = earlier ? reuseFit(earlier, asked, series) : await fitAfresh(asked, series, context);
    const { model, step, history } = prepared;

    context.progress(0.85, 'Simulating paths');
    const random = createStream(context.seed, 'forecast');
    const simulated = simulateForecast(
      model.predictor(state.fit),
      history,
      { step, horizon: asked.horizon, drawCount },
      random,
    );
    const scale = scaleOf(asked.scale, history.daysPerYear);
    const summary = summarisePaths(simulated, {
      scale,
      levels: inOrder(asked.levels),
      riskLevels: confidenceLevels(asked.riskLevels),
      volatilityAbove: inOrder(asked.volatilityAbove ?? []),
      pricePasses: inOrder(asked.pricePasses ?? []),
    });

    const fitted = { model, step, fit: state.fit, history: sliceHistory(history, step, 0, state.rowCount) };
    const description = model.summarise(state.fit, fitted.history);
    const warnings = [...prepared.dataWarnings, ...cautions(simulated, asked), ...description.warnings];
    const sections = [
      volatilitySection(simulated, summary, scale),
      ...(summary.price ? [priceSection(simulated, summary.price)] : []),
      riskSection(simulated, summary, scale),
      ...fitSections(fitted, description, [{ kind: 'note', text: description.headline }]),
    ];
    return {
      title: `${model.label} forecast of ${name}, ${simulated.timeline.span(asked.horizon)}`,
      summary: { model: model.name, step, scale: scale.name, zone: simulated.timeline.zone, ...summary, warnings },
      report: { headline: forecastHeadline(simulated, summary, scale), warnings, sections },
      exports: [forecastExport(simulated, summary, scale), drawsExport(simulated, scale)],
    };
  },
};
