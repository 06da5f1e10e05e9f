import type { Study } from '../study.ts';
import { figureStudies } from './figures.ts';
import { pathStudies } from './path-figures.ts';
import { tableStudies } from './tables.ts';

const figures = [...figureStudies, ...pathStudies].sort((first, second) => (first.name < second.name ? -1 : 1));

export const semistationaryStudies: Study[] = [...tableStudies, ...figures];
