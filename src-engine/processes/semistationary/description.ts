import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { Block, Facts, Figure, FigureSeries, Section } from '../../core/report.ts';
import { evenlySpaced, mean, variance } from '../../numeric/statistics.ts';
import type { SimulationGrid } from '../simulator.ts';
import { simulatedCovariances, weightsOf, type Discretisation } from './convolution.ts';
import { kernelReach, kernelValue, type Kernel } from './kernel.ts';
import { schemeLabels, type SemistationaryParameters } from './parameters.ts';
import type { PathSampler } from './path.ts';
import { processOf, type SemistationaryProcess } from './process.ts';
import { schemeError } from './scheme-weights.ts';

const LAG_COUNT = 50;

/** The days over which the kernel's shape shows. */
function visibleSpan(kernel: Kernel): number {
  return kernelReach(kernel, 0.002, 20 / kernel.lambda);
}

function driftVaries({ volatility }: SemistationaryProcess, parameters: SemistationaryParameters): boolean {
  return volatility !== null && parameters.driftPerVariance !== 0;
}

function impliedFacts(process: SemistationaryProcess, parameters: SemistationaryParameters): Facts {
  const { alpha, kernel, tailExponent } = parameters;
  const roughness = alpha === 0 ? 'as rough as' : alpha < 0 ? 'rougher than' : 'smoother than';
  return {
    kind: 'facts',
    items: [
      { label: 'Mean', value: formatNumber(process.mean) },
      {
        label: 'Standard deviation',
        value: formatNumber(Math.sqrt(process.variance)),
        detail: driftVaries(process, parameters) ? 'without the drift term' : undefined,
      },
      {
        label: 'Hurst exponent',
        value: formatFixed(Math.min(1, alpha + 0.5), 3),
        detail: `${roughness} Brownian motion`,
      },
      {
        label: 'Correlation after a day',
        value: formatFixed(process.kernel.correlations(1, 2)[1], 3),
        detail: kernel === 'power-law' && tailExponent <= 1 ? 'long memory' : 'short memory',
      },
    ],
  };
}

export function previewProcess(parameters: SemistationaryParameters): Block[] {
  const process = processOf(parameters);
  const { kernel } = process;
  const span = visibleSpan(kernel);
  const curve = (id: string, title: string, days: Float64Array, values: Float64Array): Figure => ({
    kind: 'figure',
    id,
    title,
    width: 'half',
    x: { scale: 'linear', label: 'Lag (days)', values: days },
    panels: [{ label: title, series: [{ mark: 'line', name: title, tone: 'accent', values }] }],
  });
  const ages = evenlySpaced(span / 200, span, 200);
  return [
    impliedFacts(process, parameters),
    curve(
      'kernel',
      'Kernel',
      ages,
      ages.map((age) => kernelValue(kernel, age)),
    ),
    curve(
      'implied-autocorrelation',
      'Autocorrelation',
      evenlySpaced(0, span, 101),
      kernel.correlations(span / 100, 101),
    ),
  ];
}

/** About the known mean, so that short paths are not biased towards zero. */
export function covariancesAbout(centre: number, path: Float64Array, lags: Float64Array): Float64Array {
  return lags.map((lag) => {
    let total = 0;
    for (let i = lag; i < path.length; i++) total += (path[i] - centre) * (path[i - lag] - centre);
    return total / (path.length - lag);
  });
}

const LEAST_PATHS_FOR_BAND = 8;
/** More values than this would slow the figure down and not change it. */
const MOST_VALUES = 2_000_000;

/** The pooled autocorrelation, with a 95% band from the spread between paths. `byPath` starts at lag 0. */
export function simulatedSeries(byPath: Float64Array[]): FigureSeries[] {
  const across = (pick: (path: Float64Array) => number): Float64Array => Float64Array.from(byPath, pick);
  const pooledVariance = mean(across((path) => path[0]));
  const values = byPath[0].map((_, k) => mean(across((path) => path[k])) / pooledVariance);
  const line: FigureSeries = { mark: 'line', name: 'Simulated', tone: 'accent', values };
  if (byPath.length < LEAST_PATHS_FOR_BAND) return [line];
  const reach = values.map(
    (value, k) =>
      (1.96 * Math.sqrt(variance(across((path) => path[k] - value * path[0])) / byPath.length)) / pooledVariance,
  );
  const [lower, upper] = [-1, 1].map((side) => values.map((value, k) => value + side * reach[k]));
  return [{ mark: 'band', name: '95% band', tone: 'accent', lower, upper }, line];
}

function schemeFacts(kernel: Kernel, discretisation: Discretisation, schemeVariance: number): Facts['items'] {
  const { scheme, step } = discretisation;
  const weights = weightsOf(kernel, discretisation);
  // The hybrid scheme draws what it truncates, so that is no error of its own.
  const restored = scheme === 'hybrid' ? kernel.tailShare(weights.increment.length * step) : 0;
  const error = Math.max(0, schemeError(kernel, weights, step) / kernel.variance - restored);
  return [
    {
      label: 'Variance of the scheme',
      value: `${formatFixed((100 * schemeVariance) / kernel.variance, 2)}%`,
      detail: 'of theory, free of sampling error',
    },
    {
      label: 'Squared L2 error',
      value: `${formatNumber(100 * error, 2)}%`,
      detail: 'of the variance, under constant volatility',
    },
  ];
}

/** Simulated against theoretical autocorrelation (Bennedsen, Lunde and Pakkanen, Figure 3), and the scheme's own error. */
export function describePaths(
  parameters: SemistationaryParameters,
  { days, stepsPerDay }: SimulationGrid,
  { scheme, discretisation }: PathSampler,
  allPaths: Float64Array[],
): Section[] {
  const process = processOf(parameters);
  const { kernel } = process;
  const count = days * stepsPerDay;
  const paths = allPaths.slice(0, Math.ceil(MOST_VALUES / count));
  const longest = Math.min(Math.floor(count / 4), Math.max(10, Math.ceil(visibleSpan(kernel) * stepsPerDay)));
  // Closer together at short lags, where roughness shows.
  const lags = Float64Array.from(new Set(evenlySpaced(0, 1, LAG_COUNT).map((u) => Math.round(longest * u * u))));
  const byPath = paths.map((path) => covariancesAbout(process.mean, path, lags));
  const theory = kernel.correlations(1 / stepsPerDay, longest + 1);
  const series = simulatedSeries(byPath);
  series.push({ mark: 'dashed', name: 'Theory', tone: 'reference', values: lags.map((lag) => theory[lag]) });
  const items: Facts['items'] = [
    { label: 'Scheme', value: schemeLabels[scheme] },
    {
      label: 'Simulated variance',
      value: formatNumber(mean(Float64Array.from(byPath, (path) => path[0]))),
      detail: `${formatNumber(process.variance)} in theory`,
    },
  ];
  if (discretisation) {
    const covariances = simulatedCovariances(kernel, discretisation, lags);
    const values = covariances.map((covariance) => covariance / covariances[0]);
    series.push({ mark: 'points', name: 'Limit of the scheme', tone: 'neutral', values });
    items[0].detail = `starts ${formatNumber(discretisation.history * discretisation.step, 3)} days early`;
    items.push(...schemeFacts(kernel, discretisation, covariances[0]));
  }
  const caption = [
    `From ${formatCount(paths.length, 'path')}, about the theoretical mean.`,
    paths.length < LEAST_PATHS_FOR_BAND ? `A band for the sampling error needs ${LEAST_PATHS_FOR_BAND} paths.` : '',
    driftVaries(process, parameters) ? 'Theory leaves out the part of the drift that follows volatility.' : '',
  ];
  const figure: Figure = {
    kind: 'figure',
    id: 'autocorrelation',
    title: 'Simulated against theoretical autocorrelation',
    caption: caption.filter(Boolean).join(' '),
    x: { scale: 'linear', label: 'Lag (days)', values: lags.map((lag) => lag / stepsPerDay) },
    panels: [{ label: 'Autocorrelation', series }],
  };
  return [{ title: 'Against theory', blocks: [{ kind: 'facts', items }, figure] }];
}
