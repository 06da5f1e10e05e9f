import { formatNumber } from '../../../core/wording/numbers.ts';
import type { Block, Facts, Figure, FigureSeries } from '../../../core/report.ts';
import { bisect } from '../../../numeric/bisect.ts';
import { evenlySpaced, mean } from '../../../numeric/statistics.ts';
import { momentsTable, pooledCovariance, pooledMean } from '../../path-summaries.ts';
import type { HoldingLaw } from './holding-times.ts';
import type { MarginalLaw } from './marginal-law.ts';

export interface HarrisProcess {
  marginal: MarginalLaw;
  holding: HoldingLaw;
}

/** More values than this would slow the figures down and not change them. */
const MOST_VALUES = 400_000;
const LAG_COUNT = 60;
const POINT_COUNT = 101;
const LONGEST_LAG = 1e9;

/** The lag in days at which the autocorrelation falls to `level`. */
function lagAt(holding: HoldingLaw, level: number): number {
  return Math.exp(bisect((logLag) => level - holding.correlation(Math.exp(logLag)), -25, Math.log(LONGEST_LAG)));
}

function visibleSpan(holding: HoldingLaw): number {
  return Math.min(lagAt(holding, 0.02), 40 * lagAt(holding, 0.5));
}

/** Points that span the middle 99% of Q, and a margin. Chebyshev's inequality brackets them. */
function visibleValues({ mean: centre, variance, cdf }: MarginalLaw): Float64Array {
  const reach = 15 * Math.sqrt(variance) || 1;
  const [low, high] = [0.005, 0.995].map((level) => bisect((x) => cdf(x) - level, centre - reach, centre + reach));
  const margin = (high - low) / 20 || 1;
  return evenlySpaced(low - margin, high + margin, POINT_COUNT);
}

function comparison(theory: Float64Array, simulated?: Float64Array): FigureSeries[] {
  if (!simulated) return [{ mark: 'line', name: 'Theory', tone: 'accent', values: theory }];
  return [
    { mark: 'line', name: 'Simulated', tone: 'accent', values: simulated },
    { mark: 'dashed', name: 'Theory', tone: 'reference', values: theory },
  ];
}

function correlationFigure(holding: HoldingLaw, lags: Float64Array, simulated?: Float64Array): Figure {
  return {
    kind: 'figure',
    id: simulated ? 'simulated-autocorrelation' : 'implied-autocorrelation',
    width: 'half',
    title: 'Persistence',
    x: { scale: 'linear', label: 'Lag (days)', values: lags },
    panels: [{ label: 'Autocorrelation', series: comparison(lags.map(holding.correlation), simulated) }],
  };
}

function distributionFigure(marginal: MarginalLaw, paths?: Float64Array[]): Figure {
  const points = visibleValues(marginal);
  const shareUpTo = (path: Float64Array, point: number): number => {
    let count = 0;
    for (let i = 0; i < path.length; i++) if (path[i] <= point) count++;
    return count / path.length;
  };
  const simulated = paths && points.map((point) => mean(Float64Array.from(paths, (path) => shareUpTo(path, point))));
  return {
    kind: 'figure',
    id: paths ? 'simulated-distribution' : 'implied-distribution',
    width: 'half',
    title: 'Marginal law',
    x: { scale: 'linear', label: 'Value', values: points },
    panels: [{ label: 'Share of time at or below', series: comparison(points.map(marginal.cdf), simulated) }],
  };
}

export function processFacts({ marginal, holding }: HarrisProcess): Facts['items'] {
  const halfLife = lagAt(holding, 0.5);
  return [
    {
      label: 'Mean of Q',
      value: formatNumber(marginal.mean),
      detail: `standard deviation ${formatNumber(Math.sqrt(marginal.variance))}`,
    },
    { label: 'A level holds for', value: `${formatNumber(holding.mean, 3)} days`, detail: 'on average' },
    { label: 'Shocks halve in', value: halfLife > LONGEST_LAG / 2 ? 'ages' : `${formatNumber(halfLife, 3)} days` },
  ];
}

export function theoryFigures({ marginal, holding }: HarrisProcess): Figure[] {
  return [correlationFigure(holding, evenlySpaced(0, visibleSpan(holding), POINT_COUNT)), distributionFigure(marginal)];
}

/** Simulated against theoretical autocorrelation, marginal law and moments. `moments` adds rows to the last. */
export function againstTheory(
  { marginal, holding }: HarrisProcess,
  allPaths: Float64Array[],
  stepsPerDay: number,
  moments: [quantity: string, theory: number, simulated: number][] = [],
): Block[] {
  const length = Math.min(allPaths[0].length, MOST_VALUES);
  const paths = allPaths.slice(0, Math.floor(MOST_VALUES / length)).map((path) => path.subarray(0, length));
  const longest = Math.min(Math.floor(length / 2), Math.max(5, Math.ceil(visibleSpan(holding) * stepsPerDay)));
  const steps = Float64Array.from(new Set(evenlySpaced(0, longest, LAG_COUNT).map(Math.round)));
  const covariances = steps.map((lag) =>
    pooledCovariance(
      paths.map((path) => path.subarray(lag)),
      paths.map((path) => path.subarray(0, length - lag)),
    ),
  );
  const correlations = covariances.map((covariance) => covariance / covariances[0]);
  return [
    correlationFigure(
      holding,
      steps.map((lag) => lag / stepsPerDay),
      correlations,
    ),
    distributionFigure(marginal, paths),
    momentsTable([
      ['Mean of Q', marginal.mean, pooledMean(allPaths)],
      ['Variance of Q', marginal.variance, pooledCovariance(allPaths)],
      ...moments,
    ]),
  ];
}
