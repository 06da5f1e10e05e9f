import { z } from 'zod';
import { field } from '../core/options.ts';
import { STEPS } from '../market/history.ts';

export const stepField = field(z.enum(STEPS).optional(), {
  label: 'Step',
  help: 'Whether variance is modelled by the day, which is the default, or by 15-minute slot.',
  choiceLabels: { day: 'Day', '15m': '15 minutes' },
});

const PERCENT_HINT = 'give levels in percent, between 1 and 99.9';
export const bandLevels = z.array(z.number().min(1, PERCENT_HINT).max(99.9, PERCENT_HINT)).min(1).max(12);
export const USUAL_LEVELS = [50, 90];

const RISK_HINT = 'give levels in percent, such as 99 or 1 for the worst 1%';
export const riskLevelsField = field(
  z.array(z.number().min(0.1, RISK_HINT).max(99.9, RISK_HINT)).min(1).max(6).default([95, 99]),
  {
    label: 'VaR levels',
    help: 'Confidence levels of value at risk: 99, or 1, means the worst 1%.',
    unit: '%',
    advanced: true,
  },
);

/** Ascending, without repeats. */
export function inOrder(values: number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** Desks say both "99% VaR" and "1% VaR". */
export function confidenceLevels(riskLevels: number[]): number[] {
  return inOrder(riskLevels.map((level) => Math.max(level, 100 - level)));
}

export const eventKindsField = field(z.array(z.string()).min(1).optional(), {
  label: 'Kinds of event',
  help: 'The kinds of attached event that count, such as fomc, nfp, cpi. Left out, all do.',
  advanced: true,
});
