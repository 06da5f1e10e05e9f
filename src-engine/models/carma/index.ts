import type { Model } from '../model.ts';
import { carmaModel } from './level/model.ts';
import { mgCarmaModel } from './moments/model.ts';

export const carmaModels: Model[] = [carmaModel, mgCarmaModel];
