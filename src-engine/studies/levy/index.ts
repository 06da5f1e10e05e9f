import type { Study } from '../study.ts';
import { exampleStudy } from './carma-example.ts';
import { parameterCurveStudy, simulatedExampleStudy } from './carma-theory.ts';
import { mgCarmaStudies } from './mg-carma-figures.ts';
import { dependenceStudy } from './mixture-figures.ts';
import { truncationStudies } from './truncation.ts';

export const levyStudies: Study[] = [
  ...truncationStudies,
  dependenceStudy,
  ...mgCarmaStudies,
  parameterCurveStudy,
  simulatedExampleStudy,
  exampleStudy,
];
