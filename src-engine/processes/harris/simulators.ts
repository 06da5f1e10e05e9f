import type { Simulator } from '../simulator.ts';
import { gigHarrisSimulator } from './simulation/price-simulator.ts';
import { mixtureSimulator, semiMarkovSimulator, sfHarrisSimulator } from './simulation/process-simulators.ts';

export const harrisSimulators: Simulator[] = [
  sfHarrisSimulator,
  gigHarrisSimulator,
  semiMarkovSimulator,
  mixtureSimulator,
];
