import { STEPS } from '../../market/history.ts';
import type { Model } from '../model.ts';
import { fitHidden, type HiddenFit } from './hidden-fit.ts';
import { hiddenPredictor } from './hidden-predictor.ts';
import { summariseHidden } from './hidden-summary.ts';
import {
  harrisLongOptions,
  harrisOptions,
  harrisPaperOptions,
  type HiddenOptions,
  type PaperOptions,
} from './options.ts';
import { fitPaper, type PaperFit } from './paper-fit.ts';
import { paperPredictor } from './paper-predictor.ts';
import { summarisePaper } from './paper-summary.ts';
import { hiddenSections, paperSections } from './sections.ts';

const common = { steps: STEPS, minimumDays: 5, refitDays: 250 };

export const harris: Model<HiddenOptions, HiddenFit> = {
  ...common,
  name: 'harris',
  label: 'GIG-Harris',
  description:
    'Volatility holds a level, then jumps to a new one, behind noisy measures. It forgets within days, so harris-long usually forecasts better.',
  options: harrisOptions,
  fit: (history, request, context) => fitHidden(history, request, context, false),
  predictor: hiddenPredictor,
  summarise: summariseHidden,
  sections: hiddenSections,
};

export const harrisLong: Model<HiddenOptions, HiddenFit> = {
  ...harris,
  name: 'harris-long',
  label: 'GIG-Harris with a slow level',
  description: 'GIG-Harris times a second level that lasts for weeks or months, so that it can forecast days ahead.',
  options: harrisLongOptions,
  fit: (history, request, context) => fitHidden(history, request, context, true),
};

export const harrisPaper: Model<PaperOptions, PaperFit> = {
  ...common,
  name: 'harris-paper',
  label: 'GIG-Harris as published',
  description:
    "Anzarut and Mena's own method. It takes measured variance for exact, and so sees no memory in real bars.",
  options: harrisPaperOptions,
  priceBasis: 'average',
  fit: fitPaper,
  predictor: paperPredictor,
  summarise: summarisePaper,
  sections: paperSections,
};
