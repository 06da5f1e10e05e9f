import type { Model } from '../model.ts';

export const harrisModels: Model[] = [];
