import type { Figure, Section } from '../../core/report.ts';
import { densityPoints, kernelDensity } from '../../numeric/kde.ts';
import { autocorrelation, evenlySpaced, finite, mean, variance } from '../../numeric/statistics.ts';
import { covariateSections } from '../covariates/sections.ts';
import { oneStepSection } from '../one-step-section.ts';
import { drawsOf } from '../parameter-uncertainty.ts';
import { posteriorSection } from '../posterior.ts';
import type { VarianceSeries } from '../variance-series.ts';
import type { Trace } from './errors.ts';
import type { LogVarianceFit } from './fit.ts';
import type { ProcessFamily, ProcessParameters } from './process.ts';
import { sampleOf, traceOf } from './sample.ts';
import { covariateEstimates, reportedQuantities } from './summary.ts';

function memoryFigure(
  family: ProcessFamily,
  parameters: ProcessParameters,
  { cleaned }: Trace,
  perDay: number,
): Figure {
  const lags = Math.min(perDay === 1 ? 100 : 5 * perDay, Math.floor(cleaned.length / 4));
  const share = parameters.variance / (parameters.variance + parameters.noiseVariance);
  const fitted = family.correlations(parameters.shape, 1 / perDay, lags + 1).map((correlation) => share * correlation);
  return {
    kind: 'figure',
    id: 'log-variance-autocorrelation',
    title: 'Memory of log variance',
    width: 'half',
    caption: "After the covariates. Under long memory a sample's autocorrelations fall short of the true ones.",
    x: { scale: 'linear', label: 'Lag (days)', values: evenlySpaced(1 / perDay, lags / perDay, lags) },
    panels: [
      {
        label: 'Autocorrelation',
        series: [
          { mark: 'points', name: 'Sample', tone: 'neutral', values: autocorrelation(cleaned, lags).subarray(1) },
          { mark: 'line', name: 'Fitted', tone: 'accent', values: fitted.subarray(1) },
        ],
      },
    ],
  };
}

function errorFigure(errors: Float64Array): Figure {
  const points = densityPoints(errors);
  const [centre, spread] = [mean(errors), variance(errors)];
  const normal = points.map((x) => Math.exp(-((x - centre) ** 2) / (2 * spread)) / Math.sqrt(2 * Math.PI * spread));
  return {
    kind: 'figure',
    id: 'error-distribution',
    title: 'One-step errors',
    width: 'half',
    caption: 'The bands resample these errors, with their skew and heavy tails.',
    x: { scale: 'linear', label: 'Error in log variance', values: points },
    panels: [
      {
        label: 'Density',
        series: [
          { mark: 'area', name: 'Errors', tone: 'accent', values: kernelDensity(errors, points) },
          { mark: 'dashed', name: 'Normal', tone: 'reference', values: normal },
        ],
      },
    ],
  };
}

export function logVarianceSections(family: ProcessFamily, fit: LogVarianceFit, series: VarianceSeries): Section[] {
  const { plan, parameters, draws, pool } = fit;
  const trace = traceOf(sampleOf(series, plan), fit.settings, fit.rule);
  const fitted = trace.forecasts.map((forecast) => Math.exp(forecast + pool.correction));
  return [
    {
      title: 'Memory and errors',
      blocks: [memoryFigure(family, parameters, trace, series.stepsPerDay), errorFigure(finite(pool.errors))],
    },
    ...covariateSections(covariateEstimates(fit, series), series.step),
    oneStepSection(series, fitted),
    posteriorSection(drawsOf(reportedQuantities(family, series), draws)),
  ];
}
