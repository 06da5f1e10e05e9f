import { formatNumber } from '../core/wording/numbers.ts';
import { stageOf } from '../core/work.ts';
import { inOrder } from '../evaluation/fields.ts';
import { estimatePath, type Family } from '../evaluation/harris-path/estimation.ts';
import { type HarrisPathOptions, harrisPathOptions } from '../evaluation/harris-path/options.ts';
import type { FitSummary } from '../models/model.ts';
import { convergenceOf, estimatesOf, posteriorSection, samplerSection } from '../models/posterior.ts';
import { evenlySpaced } from '../numeric/statistics.ts';
import { ESTIMATOR_LABELS } from '../processes/harris/observed/estimators.ts';
import { forecastFigure, forecastPath, nextChange, nextChangeFigure } from '../processes/harris/observed/prediction.ts';
import { createStream } from '../random/stream.ts';
import { estimatorTable, forecastTable, parameterDraws, pathFacts, pathWarnings } from '../reports/harris-path.ts';
import { sourceOf } from './harris-path-source.ts';
import type { Task } from './task.ts';

export interface HarrisPathSummary extends Pick<FitSummary, 'parameters' | 'diagnostics' | 'warnings'> {
  marginal: Family;
  observations: number;
  estimates: { estimator: string; alpha: number; law: Record<string, number> }[];
  /** In days after the last observation. */
  nextChange: { mean: number; probabilityWithinDay: number };
}

const FORECAST_POINTS = 100;
const USUAL_WAITS = 6;

/** Anzarut and Mena's section 3 on a path that is observed directly. */
export const harrisPathTask: Task<HarrisPathOptions, HarrisPathSummary> = {
  name: 'harris-path',
  label: 'Harris path',
  view: 'data',
  onDataset: true,
  command: {
    description: 'Estimate a directly observed Harris process in five ways, and predict it.',
    example: 'harris-path desk.volscope --run 3',
    table: 'the prediction',
    earlierRun: "Take the path from this simulation of the project's, instead of a data set.",
  },
  input: harrisPathOptions,
  async run(options, resources, context) {
    const source = sourceOf(resources, options);
    const estimation = await estimatePath(source, options, stageOf(context, 'chains', 0, 0.9));
    const { marginal } = estimation.problem;
    const draws = estimation.chains.flat();
    const last = source.times.length - 1;
    const wait = nextChange(marginal, draws, source.values[last]);
    const horizon = options.horizon ?? USUAL_WAITS * wait.typical;
    const times = evenlySpaced(horizon / FORECAST_POINTS, horizon, FORECAST_POINTS).map(
      (days) => source.times[last] + days,
    );
    const request = { times, levels: inOrder(options.levels) };
    const forecast = forecastPath(source, { marginal, draws }, request, createStream(context.seed, 'paths'));

    const byParameter = parameterDraws(estimation);
    const parameters = estimatesOf(byParameter);
    const { diagnostics, ...convergence } = convergenceOf(byParameter);
    const section = samplerSection(byParameter);
    const warnings = [
      ...(source.warning ? [source.warning] : []),
      ...pathWarnings(source, estimation),
      ...convergence.warnings,
    ];
    const [alpha, lower, upper] = [parameters.alpha.estimate, parameters.alpha.lower, parameters.alpha.upper].map((x) =>
      formatNumber(x, 3),
    );
    const blocks = [
      pathFacts(source, estimation, wait),
      estimatorTable(estimation),
      forecastFigure(source, forecast, source.label),
      nextChangeFigure(wait),
    ];
    return {
      title: `Harris process fitted to ${source.name}`,
      summary: {
        marginal: estimation.family,
        observations: last + 1,
        parameters,
        diagnostics,
        warnings,
        estimates: estimation.estimates.map(({ alpha, law }, index) => ({
          estimator: ESTIMATOR_LABELS[index],
          alpha,
          law: Object.fromEntries(marginal.names.map((name, i) => [name, law[i]])),
        })),
        nextChange: { mean: wait.mean, probabilityWithinDay: wait.probabilityWithin(1) },
      },
      report: {
        headline: `The path jumps ${alpha} times a day, with a 95% interval of ${lower} to ${upper}.`,
        warnings,
        sections: [{ title: 'Estimates and forecast', blocks }, posteriorSection(byParameter), section],
      },
      exports: [forecastTable(forecast)],
    };
  },
};
