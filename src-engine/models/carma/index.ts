import type { Model } from '../model.ts';

export const carmaModels: Model[] = [];
