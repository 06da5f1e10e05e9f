import type { Figure } from '../../core/report.ts';
import { type Gig, gigDivergence, gigLogDensity } from '../../numeric/gig.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import type { Study } from '../study.ts';
import { PAPER } from './paper.ts';

const TRUTH: Gig = { lambda: 0, kappa: 3, eta: 4 };
const ESTIMATES = [
  { lambda: 3.5, kappa: 0.8, eta: 0.6, printed: 0.06 },
  { lambda: -1, kappa: 2, eta: 10, printed: 0.36 },
  { lambda: 2, kappa: 10, eta: 6, printed: 2.48 },
  { lambda: 7, kappa: 3, eta: 4, printed: 6.05 },
  { lambda: 50, kappa: 20, eta: 4, printed: 49.75 },
];

const nameOf = ({ lambda, kappa, eta }: Gig): string => `GIG(${lambda}, ${kappa}, ${eta})`;

function densityFigure(): Figure {
  const points = evenlySpaced(0, 35, 351);
  const curve = (law: Gig): { name: string; values: Float64Array } => ({
    name: nameOf(law),
    values: points.map((x) => Math.exp(gigLogDensity(law, x))),
  });
  const estimates = ESTIMATES.map((law) => ({ mark: 'dashed' as const, ...curve(law) }));
  return {
    kind: 'figure',
    id: 'densities',
    title: 'Figure 6: the laws that are compared',
    x: { scale: 'linear', label: 'x', values: points },
    panels: [{ label: 'Density', series: [{ mark: 'line', tone: 'reference', ...curve(TRUTH) }, ...estimates] }],
  };
}

export const divergenceStudy: Study = {
  name: 'harris-table-4',
  label: 'Table 4: Divergence between GIG laws',
  paper: PAPER,
  description: `The Kullback-Leibler divergence of five laws from ${nameOf(TRUTH)}. Very different parameters can give nearly the same law.`,
  defaultReplications: 0,
  printedReplications: 0,
  needsDataset: false,
  run() {
    const cells = ESTIMATES.map((law) => ({
      row: nameOf(law),
      column: 'Divergence',
      printed: law.printed,
      value: gigDivergence(TRUTH, law),
      standardError: 0,
    }));
    return {
      comparisons: [{ title: `Divergence from ${nameOf(TRUTH)}`, rowLabel: 'Law', decimals: 2, cells }],
      blocks: [densityFigure()],
    };
  },
};
