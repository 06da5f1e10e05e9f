import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import { comparedRecords, type ModelScore } from '../../evaluation/backtest/score.ts';
import { labelOf, ranked, type ScoredBacktest, SIGNIFICANCE } from './scored-backtest.ts';

/** Fewer forecasts than this cannot separate models that differ by the usual few percent. */
const ENOUGH_ORIGINS = 100;

function evidence({ dieboldMariano: { p } }: ModelScore): string {
  if (Number.isNaN(p)) return 'but there are too few forecasts to tell skill from luck';
  const value = p < 0.001 ? 'p < 0.001' : `p = ${formatFixed(p, 3)}`;
  return p < SIGNIFICANCE ? `which is more than chance (${value})` : `which could be chance (${value})`;
}

function gap({ qlikeRatio }: ModelScore): string {
  const percent = 100 * Math.abs(qlikeRatio - 1);
  return `${formatFixed(percent, percent < 10 ? 1 : 0)}% ${qlikeRatio < 1 ? 'lower' : 'higher'}`;
}

function standing(scored: ScoredBacktest): string {
  const { benchmark, horizons } = scored.scores;
  const [best, second] = ranked(horizons[0]);
  const label = ({ model }: ModelScore) => labelOf(scored, model);
  const rival = labelOf(scored, benchmark);
  if (Number.isNaN(best.qlike)) return 'the price never moved, so the models cannot be ranked';
  if (!second) return `the loss of ${label(best)} was ${gap(best)} than that of ${rival}, ${evidence(best)}`;
  if (best.qlike === second.qlike) return `${label(best)} and ${label(second)} did equally well`;
  if (best.model !== benchmark) {
    return `${label(best)} did best: its loss was ${gap(best)} than that of ${rival}, ${evidence(best)}`;
  }
  return `${rival} did best: the loss of the next, ${label(second)}, was ${gap(second)}, ${evidence(second)}`;
}

function calibration(scored: ScoredBacktest): string {
  const [{ model, bands }] = ranked(scored.scores.horizons[0]);
  const { level, coverage, kupiec } = bands.find((band) => band.level === 90) ?? bands[bands.length - 1];
  const judgement = kupiec.p < SIGNIFICANCE ? `, so they are too ${coverage < level ? 'narrow' : 'wide'}` : '';
  return `The ${level}% bands of ${labelOf(scored, model)} held ${formatFixed(coverage, 1)}% of the outcomes${judgement}.`;
}

/** Of the shortest horizon. */
export function verdict(scored: ScoredBacktest): string {
  const [{ origins, horizon }] = scored.scores.horizons;
  const sample = `Over ${formatCount(origins, 'forecast')} ${scored.timeline.span(horizon)} ahead${scored.backtest.plan.target === 'close-to-close' ? ', close to close' : ''}`;
  return `${sample}, ${standing(scored)}. ${calibration(scored)}`;
}

export function cautions({ backtest, scores, timeline }: ScoredBacktest): string[] {
  const compared = comparedRecords(backtest);
  const failures = backtest.records
    .filter((record) => record.failures.length > 0)
    .map((record) => {
      const outcome = compared.includes(record)
        ? 'Those origins are left out for every model.'
        : 'It is left out of the comparison.';
      const windows = `${formatFixed(record.failures.length)} of ${formatCount(record.fitCount, 'window')}`;
      return `${record.label} failed in ${windows}. ${outcome} The first failure: ${record.failures[0].message}`;
    });
  const unscored = scores.horizons
    .filter(({ origins }) => origins === 0)
    .map(
      ({ horizon }) => `No forecast ${timeline.span(horizon)} ahead has an outcome in the data to be scored against.`,
    );
  const [{ origins }] = scores.horizons;
  const few = `With only ${formatCount(origins, 'forecast')}, the ranking and the coverage owe much to chance.`;
  return [...failures, ...unscored, ...(origins < ENOUGH_ORIGINS ? [few] : [])];
}
