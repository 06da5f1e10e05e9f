import type { Simulator } from '../simulator.ts';

export const harrisSimulators: Simulator[] = [];
