import type { Model } from '../model.ts';
import { ewma } from './ewma.ts';
import { garch } from './garch.ts';
import { har, logHar } from './har.ts';

export const baselineModels: Model[] = [har, logHar, garch, ewma];
