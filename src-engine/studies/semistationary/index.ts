import type { Study } from '../study.ts';
import { figureStudies } from './figures.ts';
import { tableStudies } from './tables.ts';

export const semistationaryStudies: Study[] = [...tableStudies, ...figureStudies];
