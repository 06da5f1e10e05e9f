/** From a data set to its simulated futures: what every task that looks ahead starts with. */
import { InputError } from '../../core/errors.ts';
import { stageOf, type WorkContext } from '../../core/work.ts';
import { calendarWarnings } from '../../evaluation/forecast/coming-events.ts';
import { type ForecastPaths, simulateForecast } from '../../evaluation/forecast/paths.ts';
import { distinctEvents, EARNINGS, type MarketEvent } from '../../market/events.ts';
import { sliceHistory } from '../../market/history.ts';
import type { NamedEvents } from '../../market/outside/schedule.ts';
import { calendarWarning } from '../../market/quality/calendar-knowledge.ts';
import type { FitSummary } from '../../models/model.ts';
import { createStream } from '../../random/stream.ts';
import { parseDate, resolveDate } from '../../reading/cells/dates.ts';
import { parseEventTime } from '../../reading/events.ts';
import { quote } from '../../reading/notes.ts';
import type { FittedModel } from '../../reports/fit.ts';
import { rewording } from '../../reports/own-units.ts';
import { followList } from '../many/follow-list.ts';
import { asFitted } from '../many/list-fit.ts';
import { requireDataset } from '../resources.ts';
import type { TaskResources } from '../task.ts';
import { fitModel, type FitState, type ModelWithData, prepareModel } from './fitting.ts';
import { drawCountOf, type ForecastInput } from './forecast-input.ts';
import { outsideInputsOf } from './outside-inputs.ts';
import { reuseFit } from './stored-fit.ts';

export interface SimulatedForecast extends ModelWithData {
  state: FitState;
  /** The fit with the rows that it was made from, which a stored fit may have outgrown. */
  fitted: FittedModel;
  fitSummary: FitSummary;
  paths: ForecastPaths;
  /** Of the data, the horizon and the fit. */
  warnings: string[];
}

/** Dates that the user typed, such as "2026-01-29/AMC", as a list of events. */
function typedReports(texts: string[]): NamedEvents {
  const events = texts.map((text): MarketEvent => {
    const [, written = '', rest] = /^\s*(\d{4}-\d\d-\d\d)\b[\sT/]*(.*)$/.exec(text) ?? [];
    const [date, time] = [resolveDate(parseDate(written), 'ymd'), parseEventTime(rest ?? '')];
    if (Number.isFinite(date) && time !== undefined) return { date, symbol: '', kind: EARNINGS, time };
    throw new InputError(
      `${quote(text)} is not a report date.`,
      'Write it as 2026-01-29, or as 2026-01-29/BMO or 2026-01-29/AMC if the time of day is known.',
    );
  });
  return { name: 'Report dates', list: { kind: 'events', zone: null, events: distinctEvents(events) } };
}

function horizonWarnings(
  { history, step, timeline, origin, steps, prices, future }: ForecastPaths,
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
  const unknownHolidays =
    history.dated && !history.period && calendarWarning(history.market, future.time[steps.length - 1]);
  if (unknownHolidays) warnings.push(unknownHolidays);
  if (pricePasses.length > 0 && !prices)
    warnings.push('These data have no prices, so no chance of passing a price is given.');
  return warnings;
}

export async function simulateFor(
  asked: ForecastInput,
  resources: TaskResources,
  context: WorkContext,
): Promise<SimulatedForecast> {
  const dataset = requireDataset(resources);
  const drawCount = drawCountOf(asked);
  const inputs = outsideInputsOf(resources, asked);
  // A typed date comes first, so that it overrules a list that has the same report a few days off.
  if (asked.reportDates?.length) inputs.events = [typedReports(asked.reportDates), ...(inputs.events ?? [])];
  const [earlier] = resources.earlierRuns;
  const listed = !earlier && !asked.parameters && asked.pool ? followList(asked, resources, inputs) : undefined;
  const [prepared, stored] = earlier
    ? reuseFit(earlier, asked, dataset, inputs)
    : [listed?.prepared ?? prepareModel(asked, dataset, inputs)];
  // A list keeps only what its forecasts need of a fit, so the same rows are fitted again for the report.
  const fitting = listed ? asFitted(prepared, listed.fit) : prepared;
  const state = stored ?? (await fitModel(fitting, stageOf(context, 'fit', 0, 0.85)));
  const { model, step, history } = prepared;

  context.progress(0.85, 'Simulating paths');
  const plan = { step, horizon: asked.horizon, drawCount };
  const paths = simulateForecast(
    model.predictor((listed?.fit ?? state).fit),
    history,
    plan,
    createStream(context.seed, 'forecast'),
  );
  const fitted = { model, step, fit: state.fit, history: sliceHistory(history, step, 0, state.rowCount) };
  const fitSummary = model.summarise(state.fit, fitted.history);
  const warnings = [
    ...prepared.dataWarnings,
    ...horizonWarnings(paths, asked),
    ...calendarWarnings(paths),
    ...fitSummary.warnings.map(rewording(history)),
  ];
  return { ...prepared, state, fitted, fitSummary, paths, warnings };
}
