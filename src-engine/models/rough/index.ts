import { carmaLog } from '../carma-log/carma-log.ts';
import type { Model } from '../model.ts';
import { rough } from './rough.ts';

export const roughModels: Model[] = [rough, carmaLog];
