import type { Study } from '../study.ts';
import { coverageStudy } from './coverage-table.ts';
import { divergenceStudy } from './divergence-table.ts';
import { estimatorStudies } from './estimator-tables.ts';
import { pipelineStudy } from './pipeline.ts';
import { predictionStudy } from './prediction-figures.ts';

export const harrisStudies: Study[] = [
  ...estimatorStudies,
  coverageStudy,
  divergenceStudy,
  predictionStudy,
  pipelineStudy,
];
