import type { Simulator } from '../simulator.ts';

export const carmaSimulators: Simulator[] = [];
