import { InputError } from '../core/errors.ts';
import { carmaSimulators } from './carma/simulators.ts';
import { harrisSimulators } from './harris/simulators.ts';
import { semistationarySimulators } from './semistationary/simulators.ts';
import type { Simulator } from './simulator.ts';

export const simulators: Simulator[] = [...carmaSimulators, ...semistationarySimulators, ...harrisSimulators];

export function findSimulator(name: string): Simulator {
  const simulator = simulators.find((candidate) => candidate.name === name);
  if (simulator) return simulator;
  const names = simulators.map((candidate) => candidate.name).join(', ');
  throw new InputError(`There is no simulator named "${name}".`, `Choose from ${names}.`);
}
