import { InputError } from '../core/errors.ts';
import { harrisStudies } from './harris/index.ts';
import { levyStudies } from './levy/index.ts';
import { semistationaryStudies } from './semistationary/index.ts';
import type { Study } from './study.ts';

export const studies: Study[] = [...semistationaryStudies, ...harrisStudies, ...levyStudies];

export function findStudy(name: string): Study {
  const study = studies.find((candidate) => candidate.name === name);
  if (study) return study;
  const names = studies.map((candidate) => candidate.name).join(', ');
  throw new InputError(`There is no study named "${name}".`, `Choose from ${names}.`);
}
