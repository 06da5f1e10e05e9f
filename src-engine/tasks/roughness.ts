import { type Findings, findingsOf, type TestedEstimate, warningsOf } from '../evaluation/roughness/findings.ts';
import { type RoughnessOptions, roughnessOptions } from '../evaluation/roughness/options.ts';
import { type Sample, sampleOf } from '../evaluation/roughness/sample.ts';
import { headlineOf, roughnessSection } from '../reports/roughness.ts';
import { requireDataset } from './resources.ts';
import type { Task } from './task.ts';

/** The estimate at the top is the change-of-frequency one. */
export interface RoughnessSummary
  extends TestedEstimate, Pick<Findings, 'observations' | 'constantVolatility' | 'sampling'> {
  of: Sample['of'];
  power: number;
  /** Of `lower` and `upper`, in percent. */
  level: number;
  noiseRobust: TestedEstimate & { noiseVariance: number; lags: number };
  warnings: string[];
}

export const roughnessTask: Task<RoughnessOptions, RoughnessSummary> = {
  name: 'roughness',
  label: 'Roughness',
  view: 'data',
  onDataset: true,
  reportRank: 5,
  command: {
    description: 'Estimate how rough a series is, and test it.',
    example: 'roughness spx.csv --of log-variance',
  },
  input: roughnessOptions,
  run(options, resources) {
    const { name, series } = requireDataset(resources);
    const sample = sampleOf(series, options);
    const findings = findingsOf(sample, options);
    const warnings = warningsOf(sample, findings, options);
    const { plain, robust, ...tests } = findings;
    const { alpha, standardError, hurst, lower, upper, test, noiseVariance, variogram } = robust;
    return {
      title: `Roughness of ${name}`,
      summary: {
        ...plain,
        of: sample.of,
        power: options.power,
        level: options.level,
        noiseRobust: { alpha, standardError, hurst, lower, upper, test, noiseVariance, lags: variogram.length },
        ...tests,
        warnings,
      },
      report: {
        headline: headlineOf(sample, findings),
        warnings,
        sections: [roughnessSection(sample, findings, options)],
      },
    };
  },
};
