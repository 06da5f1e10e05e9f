import { givenEwma, givenHar, givenLogHar } from './averages.ts';
import { givenCarma, givenMgCarma, givenMgCarmaAtoms } from './carma.ts';
import { givenGarch } from './garch.ts';
import { givenHarris, givenHarrisLong, givenHarrisPaper } from './harris.ts';
import { givenCarmaLog, givenRough } from './log-variance.ts';
import type { Specification } from './specification.ts';

/** The first of a model is the one that is typed, and the first of a simulator is the model that its sets go to. */
export const specifications: Specification[] = [
  givenGarch,
  { ...givenGarch, model: 'gjr' },
  givenEwma,
  givenHar,
  givenLogHar,
  givenRough,
  givenCarmaLog,
  givenHarris,
  givenHarrisLong,
  givenHarrisPaper,
  givenCarma,
  givenMgCarma,
  givenMgCarmaAtoms,
];
