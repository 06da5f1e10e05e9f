import type { Figure } from '../../core/report.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import { atomsOf, mixtureSimulator } from '../../processes/carma/levy-simulators.ts';
import { seriesIncrements } from '../../processes/levy/driver.ts';
import { type Atom, mixtureCovariance, mixtureMean, mixtureShots } from '../../processes/levy/gamma-mixture.ts';
import { createStream } from '../../random/stream.ts';
import { defineExperiment } from '../monte-carlo.ts';
import type { Study } from '../study.ts';
import { productAbout, theoryCell, todorovTauchen } from './paper.ts';

const TITLES: Record<string, string> = {
  'gamma-independent': '(a) Independent',
  'gamma-dependent': '(b) Fully dependent',
  'gamma-general': '(c) General',
};
const PAIRS = [
  [0, 0],
  [1, 1],
  [0, 1],
];
const ROWS = ['Mean of L1', 'Mean of L2', 'Variance of L1', 'Variance of L2', 'Covariance'];

const moments = defineExperiment<Atom[]>(
  'mixture-moments',
  (atoms, random) => {
    const noise = mixtureShots(atoms, 1e-6);
    const means = [0, 1].map((k) => mixtureMean(atoms, k));
    return () => {
      const ends = seriesIncrements(noise, random, 1, 1);
      return [
        ...ends.map(([end]) => end),
        ...PAIRS.map(([j, k]) => productAbout(ends[j], means[j], ends[k], means[k])),
      ];
    };
  },
  5000,
);

export const dependenceStudy: Study = {
  ...todorovTauchen,
  name: 'tt-figure-2',
  label: 'Figure 2: Dependence between two gamma processes',
  description:
    'One path of each two-dimensional mixture of gammas on [0, 1], and the moments of its end over many paths.',
  defaultReplications: 10_000,
  async run({ replications }, context) {
    const presets = mixtureSimulator.presets.filter(({ name }) => name in TITLES);
    const designs = presets.map(({ parameters }) => atomsOf(parameters));
    const samples = await moments(designs, replications, context);
    const cells = designs.flatMap((atoms, index) => {
      const theory = [
        ...[0, 1].map((k) => mixtureMean(atoms, k)),
        ...PAIRS.map(([j, k]) => mixtureCovariance(atoms, j, k)),
      ];
      return ROWS.map((row, k) => theoryCell(row, TITLES[presets[index].name], samples[index][k], theory[k]));
    });
    const blocks = presets.map((preset): Figure => {
      const path = mixtureSimulator.simulate(preset.parameters, preset, createStream(context.seed, preset.name));
      return {
        kind: 'figure',
        id: preset.name,
        title: TITLES[preset.name],
        x: { scale: 'linear', label: 'Time', values: evenlySpaced(1 / preset.stepsPerDay, 1, preset.stepsPerDay) },
        panels: [
          {
            label: 'Level',
            series: path.slice(0, 2).map(({ label, values }) => ({ mark: 'steps', name: label, values })),
          },
        ],
      };
    });
    return { comparisons: [{ title: 'Moments at time 1', rowLabel: 'Quantity', decimals: 2, cells }], blocks };
  },
};
