import type { Study } from '../study.ts';

export const semistationaryStudies: Study[] = [];
