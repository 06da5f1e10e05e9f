import type { Model } from '../model.ts';

export const roughModels: Model[] = [];
