/** What a forecast gains from an option chain. */
import { InputError } from '../../core/errors.ts';
import type { Section } from '../../core/report.ts';
import { inOrder } from '../../evaluation/fields.ts';
import { calendarWarnings } from '../../evaluation/forecast/coming-events.ts';
import { simulateForecast } from '../../evaluation/forecast/paths.ts';
import { compareExpiries } from '../../evaluation/options/comparison.ts';
import { checkMatch } from '../../evaluation/options/matching.ts';
import { createStream } from '../../random/stream.ts';
import type { Notes } from '../../reading/notes.ts';
import { comparisonHeadline } from '../../reports/options/comparison.ts';
import { drawCountOf, type ForecastInput } from '../modelling/forecast-input.ts';
import type { SimulatedForecast } from '../modelling/forecasting.ts';
import { requireDataset } from '../resources.ts';
import type { TaskResources } from '../task.ts';
import { type ComparisonSummary, describeComparison, stepsToExpiries } from './beside-forecast.ts';
import { analyseChains } from './chain-input.ts';

export interface ChainAddition {
  summary: Partial<ComparisonSummary>;
  /** A sentence for the forecast's headline, with a space before it. */
  headline: string;
  sections: Section[];
  warnings: string[];
}

/** This many give a chance to within a point, and keep a forecast with a chain attached quick. */
const LONGER_PATHS = 3000;

const NOTHING: ChainAddition = { summary: {}, headline: '', sections: [], warnings: [] };

/** Expiries within the horizon are set beside the forecast's own paths, and later ones within a year beside longer paths. */
function compare(
  simulated: SimulatedForecast,
  asked: ForecastInput,
  resources: TaskResources,
  seed: string,
): ChainAddition {
  const { model, state, history, step, paths } = simulated;
  if (step !== 'day') throw new InputError('Options are compared with a forecast by the day.', 'Use the step "day".');
  const notes: Notes = { assumptions: new Set(), warnings: new Set() };
  const dataset = requireDataset(resources);
  const chain = analyseChains(resources.datasets, {}, notes, dataset.series);
  const mismatches = checkMatch(dataset, history, chain);
  const horizon = stepsToExpiries(history, chain, Math.max(asked.horizon, history.daysPerYear + 1));
  const plan = {
    step,
    horizon,
    drawCount: Math.min(asked.draws ?? LONGER_PATHS, drawCountOf({ ...asked, horizon, draws: undefined })),
  };
  const longer =
    horizon > asked.horizon
      ? simulateForecast(model.predictor(state.fit), history, plan, createStream(seed, 'expiries'))
      : paths;
  const levels = inOrder(asked.levels);
  const near = compareExpiries(paths, chain, levels).compared;
  const later = chain.expiries.filter(({ instant }) => instant > (near.at(-1)?.expiry.instant ?? 0));
  const far = compareExpiries(longer, { ...chain, expiries: later }, levels);
  const compared = [...near, ...far.compared];
  const { summary, terms, moveSections } = describeComparison(
    resources,
    longer,
    chain,
    { cone: far.cone, compared },
    notes,
  );
  const assumed = [...notes.assumptions].map((text) => ({ kind: 'note', text }) as const);
  return {
    summary,
    headline: ` ${comparisonHeadline(compared)}`,
    sections: [{ title: 'Options', blocks: [...terms, ...assumed] }, ...moveSections],
    warnings: [
      ...mismatches,
      ...notes.warnings,
      ...calendarWarnings(longer).filter((warning) => !simulated.warnings.includes(warning)),
    ],
  };
}

/** A chain that is merely attached grows old as prices are appended, which must not stop the forecast. */
export function addChain(
  simulated: SimulatedForecast,
  asked: ForecastInput,
  resources: TaskResources,
  seed: string,
): ChainAddition {
  const chains = resources.datasets.chain ?? [];
  if (chains.length === 0) return NOTHING;
  try {
    return compare(simulated, asked, resources, seed);
  } catch (error) {
    if (!(error instanceof InputError && chains.every(({ attached }) => attached))) throw error;
    return { ...NOTHING, warnings: [`The attached option chain is left out. ${error.message}`] };
  }
}
