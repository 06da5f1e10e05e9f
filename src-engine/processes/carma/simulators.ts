import { genericSimulator } from '../generic/simulator.ts';
import { eulerSimulator } from '../levy/euler.ts';
import { temperedStableSimulator } from '../levy/tempered-stable-simulator.ts';
import type { Simulator } from '../simulator.ts';
import { generalSimulator } from './general-simulator.ts';
import { mixtureSimulator, subordinatorSimulator } from './levy-simulators.ts';
import { mgCarmaSimulator } from './mg-carma-simulator.ts';

export const carmaSimulators: Simulator[] = [
  mgCarmaSimulator,
  generalSimulator,
  mixtureSimulator,
  subordinatorSimulator,
  temperedStableSimulator,
  eulerSimulator,
  genericSimulator,
];
