import { z } from 'zod';
import { field } from '../../core/options.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { inOrder } from '../../evaluation/fields.ts';
import { compareExpiries } from '../../evaluation/options/comparison.ts';
import { checkMatch, seriesKnownAt } from '../../evaluation/options/matching.ts';
import { pricesAround } from '../../evaluation/options/model-smile.ts';
import { returnsOver } from '../../evaluation/options/trading-time.ts';
import { prepareHistory } from '../../market/prepare-history.ts';
import type { Notes } from '../../reading/notes.ts';
import { quotesNote } from '../../reports/options/chain.ts';
import { comparisonHeadline, comparisonTable } from '../../reports/options/comparison.ts';
import { expiriesToShow, smileSections } from '../../reports/options/smiles.ts';
import { forecastInput } from '../modelling/forecast-input.ts';
import { simulateFor } from '../modelling/forecasting.ts';
import { INFORMING_ROLES } from '../modelling/outside-inputs.ts';
import { requireDataset } from '../resources.ts';
import type { Task } from '../task.ts';
import { type ComparisonSummary, describeComparison, stepsToExpiries } from './beside-forecast.ts';
import { analyseChains, chainInput } from './chain-input.ts';
import { dailyForecast, forecastSettings } from './forecast-settings.ts';

const optionsInput = forecastSettings.extend({
  horizon: field(z.int().min(1).max(1000).default(130), {
    label: 'Expiries within',
    help: 'How far ahead to compare.',
    unit: 'trading days',
  }),
  levels: forecastInput.shape.levels,
  ...chainInput.shape,
  proxy: field(z.boolean().default(false), {
    label: 'Prices are a proxy',
    help: "Compares even though the prices are not those of the chain's underlying.",
    advanced: true,
  }),
});

export interface OptionsSummary extends ComparisonSummary {
  model: string;
  /** The date from whose close the forecast starts. */
  origin: string;
  assumptions: string[];
  warnings: string[];
}

export const optionsTask: Task<z.infer<typeof optionsInput>, OptionsSummary> = {
  name: 'options',
  label: 'Options',
  view: 'options',
  onDataset: true,
  roles: ['chain', ...INFORMING_ROLES],
  reportRank: 2,
  command: {
    description: "Set an option chain beside the forecast that is made on the chain's date.",
    example: 'options amd.csv --chain amd_quotedata.csv --events earnings.csv',
    table: 'the expiries beside the forecast',
    earlierRun: "Forecast from this fit of the project's, instead of fitting afresh.",
    modelOptions: 'one',
  },
  input: optionsInput,
  async run(input, given, context) {
    const notes: Notes = { assumptions: new Set(), warnings: new Set() };
    const whole = requireDataset(given);
    const chain = analyseChains(given.datasets, input, notes, whole.series);
    const dataset = { ...whole, series: seriesKnownAt(whole.series, chain) };
    const resources = { ...given, datasets: { ...given.datasets, series: [dataset] } };
    // A mismatch is found before the fit, which takes longer.
    const { history } = prepareHistory(dataset.series, input);
    const mismatches = checkMatch(dataset, history, chain, input.proxy);
    const asked = dailyForecast(input, stepsToExpiries(history, chain, input.horizon));
    const { model, paths, warnings: ofForecast } = await simulateFor(asked, resources, context);
    const origin = formatInstant(paths.timeline.times[paths.origin - 1], 'date');
    if (dataset.series !== whole.series) {
      notes.assumptions.add(`The prices go on after the chain, so the forecast is made from those up to ${origin}.`);
    }

    const comparison = compareExpiries(paths, chain, inOrder(input.levels));
    const { compared } = comparison;
    const { summary, terms, moveSections } = describeComparison(resources, paths, chain, comparison, notes);
    const wanted = expiriesToShow(
      compared.map(({ expiry }) => expiry),
      input.smileDays,
    );
    const shown = compared
      .filter(({ expiry }) => wanted.includes(expiry))
      .map(({ expiry, stretch }) => ({
        expiry,
        prices: paths.returns ? pricesAround(expiry.forward, returnsOver(paths.returns, stretch)) : undefined,
      }));
    const [assumptions, warnings] = [[...notes.assumptions], [...mismatches, ...notes.warnings, ...ofForecast]];
    const basis = { kind: 'note', text: [...assumptions, quotesNote(chain).text].join(' ') } as const;
    return {
      title: `Options on ${whole.name} against the forecast, ${summary.chain.asOf}`,
      summary: { model: model.name, origin, ...summary, assumptions, warnings },
      report: {
        headline: comparisonHeadline(compared),
        warnings,
        sections: [{ title: 'Term structure', blocks: [...terms, basis] }, ...smileSections(shown), ...moveSections],
      },
      exports: [comparisonTable(compared)],
    };
  },
};
