import type { Model } from '../model.ts';

export const baselineModels: Model[] = [];
