import type { Simulator } from '../simulator.ts';

export const semistationarySimulators: Simulator[] = [];
