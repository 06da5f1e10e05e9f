/** Sets an analysed chain beside a simulated forecast, for the Options view and for `forecast --chain`. */
import { InputError } from '../../core/errors.ts';
import type { Section } from '../../core/report.ts';
import { dateInWords, formatInstant } from '../../core/wording/instants.ts';
import { probableReport } from '../../evaluation/forecast/coming-events.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { ChainAnalysis } from '../../evaluation/options/chain-analysis.ts';
import {
  type ComparedExpiry,
  type Comparison,
  mainVerdict,
  type Term,
  type Verdict,
} from '../../evaluation/options/comparison.ts';
import { pastMoves, type ReportMove, reportMoves } from '../../evaluation/options/report-moves.ts';
import { type UsualPremium, usualPremium } from '../../evaluation/options/usual-premium.ts';
import { nextTradingDay } from '../../market/calendar.ts';
import type { MarketHistory } from '../../market/history.ts';
import { alignPredictor } from '../../market/outside/predictors.ts';
import type { Notes } from '../../reading/notes.ts';
import { comparisonBlocks } from '../../reports/options/comparison.ts';
import { reportMoveSection } from '../../reports/options/report-moves.ts';
import { requireDataset } from '../resources.ts';
import type { TaskResources } from '../task.ts';
import { type ChainSummary, type ExpirySummary, summariseChain, summariseExpiry } from './implied.ts';

/** The volatilities of `ExpirySummary` are as the market quotes them. The others are annualised over trading days. */
export interface ComparedSummary extends ExpirySummary, Verdict, Term {
  tradingDays: number;
  /** Which variance the fields of `Verdict` are about. */
  impliedBy: ReturnType<typeof mainVerdict>['impliedBy'];
  byAtTheMoney: Verdict;
}

export interface ComparisonSummary {
  chain: ChainSummary;
  implied: ComparedSummary[];
  reportMoves: ReportMove[];
  usualPremium: UsualPremium | null;
}

/** The steps to the last expiry within `most` of them, or to the first expiry if none is that near. */
export function stepsToExpiries(history: MarketHistory, { expiries }: ChainAnalysis, most: number): number {
  const { days, market, period, inPoints } = history;
  if (period || inPoints) {
    throw new InputError(
      `Options are compared with a daily forecast in percent, and these data are ${period ? `by the ${period}` : 'in points'}.`,
      'Use daily or intraday prices of the underlying.',
    );
  }
  let [date, steps, reached] = [days.time[days.time.length - 1], 0, 0];
  for (const expiry of expiries) {
    for (; date < expiry.date; steps++) date = nextTradingDay(date, market);
    if (reached > 0 && steps > most) break;
    reached = steps;
  }
  if (reached > 0) return reached;
  throw new InputError(
    `Every option of the chain had expired by ${formatInstant(date, 'date')}, when the prices end.`,
    'Use a newer chain.',
  );
}

export function unknownReportWarnings(paths: ForecastPaths): string[] {
  const due = probableReport(paths);
  if (due === null) return [];
  return [
    `An earnings report is probably due about ${dateInWords(due)}. The market prices its move and the forecast does not, so options that expire after it look dearer than they are. Give its date, or attach a list of earnings dates.`,
  ];
}

function usualPremiumOf(
  resources: TaskResources,
  history: MarketHistory,
  chain: ChainAnalysis,
  notes: Notes,
): UsualPremium | null {
  const [index] = resources.datasets.implied ?? [];
  if (!index) return null;
  const { level } = alignPredictor(history, requireDataset(resources).series, index, 'implied').aligned;
  const usual = usualPremium(history, index.name, level, chain);
  if (typeof usual !== 'string') return usual;
  const reason =
    usual === 'short' ? 'shares less than a year with the prices' : 'does not seem to be the index of these options';
  notes.assumptions.add(`"${index.name}" ${reason}, so it gives no usual risk premium.`);
  return null;
}

function summariseCompared(row: ComparedExpiry): ComparedSummary {
  const { expiry, stretch, forecast, mean, median, bands } = row;
  const tradingDays = stretch.to - stretch.from;
  return {
    ...summariseExpiry(expiry),
    tradingDays,
    forecast,
    mean,
    median,
    bands,
    ...mainVerdict(row),
    byAtTheMoney: row.atTheMoney,
  };
}

/** `paths` reach the last of the expiries that were compared. */
export function describeComparison(
  resources: TaskResources,
  paths: ForecastPaths,
  chain: ChainAnalysis,
  comparison: Comparison,
  notes: Notes,
): { summary: ComparisonSummary; terms: Section['blocks']; moveSections: Section[] } {
  const { compared } = comparison;
  if (compared.length === 0)
    throw new InputError('No option of the chain expires on a trading day after the prices end.', 'Use a newer chain.');
  const moves = reportMoves(paths, compared);
  const usual = usualPremiumOf(resources, paths.history, chain, notes);
  for (const warning of unknownReportWarnings(paths)) notes.warnings.add(warning);
  return {
    summary: {
      chain: summariseChain(chain),
      implied: compared.map(summariseCompared),
      reportMoves: moves,
      usualPremium: usual,
    },
    terms: comparisonBlocks(paths, comparison, moves, usual),
    moveSections: moves.length > 0 ? [reportMoveSection(moves, pastMoves(paths.history))] : [],
  };
}
