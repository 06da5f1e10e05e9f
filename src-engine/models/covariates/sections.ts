import type { Section, Table, TableColumn } from '../../core/report.ts';
import type { Step } from '../../market/history.ts';
import type { FitSummary } from '../model.ts';
import { HALF_LIVES } from './covariates.ts';

/** The covariates' effects in percent of variance; nothing if there are none. */
export function covariateSections(covariates: FitSummary['covariates'], step: Step): Section[] {
  const effects = Object.values(covariates ?? {});
  if (effects.length === 0) return [];
  const column = (key: 'estimate' | 'lower' | 'upper', label: string): TableColumn => ({
    key,
    label,
    format: 'percent',
    decimals: 1,
    values: Float64Array.from(effects, (effect) => 100 * Math.expm1(effect[key])),
  });
  const [fast, slow] = HALF_LIVES[step];
  const table: Table = {
    kind: 'table',
    id: 'covariates',
    title: 'What else moves variance',
    caption:
      'A calendar term changes the variance of its own day. The others show what one standard deviation does to the next ' +
      `step; fast and slow effects halve in ${fast} and ${slow} steps. Estimates are shrunk, and clear effects are marked.`,
    columns: [
      { key: 'covariate', label: 'Covariate', values: effects.map(({ meaning }) => meaning) },
      column('estimate', 'Effect on variance'),
      column('lower', '95% lower'),
      column('upper', '95% upper'),
    ],
    markedRows: [...effects.keys()].filter((row) => effects[row].lower * effects[row].upper > 0),
  };
  return [{ title: 'Covariates', blocks: [table] }];
}
