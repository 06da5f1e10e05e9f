import type { Model } from '../model.ts';

export const autoModels: Model[] = [];
