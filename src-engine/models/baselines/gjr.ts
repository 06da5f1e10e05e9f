import { z } from 'zod';
import type { Model } from '../model.ts';
import { garch } from './garch.ts';

/** Glosten, Jagannathan and Runkle (1993), under the normal likelihood. */
export const gjr: Model = {
  ...garch,
  name: 'gjr',
  label: 'GJR-GARCH',
  description: 'GARCH in which a fall raises variance more than a rise: the yardstick for close-to-close forecasts.',
  options: z.strictObject({}),
  fit: (history, request, context) =>
    garch.fit(history, { ...request, options: garch.options.parse({ asymmetric: true }) }, context),
};
