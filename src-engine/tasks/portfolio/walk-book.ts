/** Plans the backtest of a book, and walks each of its assets forward. */
import { InputError } from '../../core/errors.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { createContext, defineParallelStep, stageOf, type WorkContext } from '../../core/work.ts';
import { originsOf } from '../../evaluation/backtest/plan.ts';
import { type AssetWalk, type BookWalk, walkAsset } from '../../evaluation/portfolio/asset-walk.ts';
import type { BookTest, Contender } from '../../evaluation/portfolio/backtest.ts';
import { weightsOf } from '../../evaluation/portfolio/book.ts';
import { calendarOf, unionOfDates } from '../../evaluation/portfolio/calendar.ts';
import { alignAssets, type AssetDays, assetDaysOf, bookHistory } from '../../evaluation/portfolio/panel.ts';
import { withoutOutside } from '../../market/outside/attach.ts';
import type { Model } from '../../models/model.ts';
import { findModel } from '../../models/registry.ts';
import { isFailure, mapInBatches, orFailure, type SymbolFailure } from '../many/batches.ts';
import { prepareMember } from '../many/members.ts';
import { type MemberRequest, NO_POOL, preparePooled } from '../many/pooling.ts';
import type { BacktestInput } from '../modelling/backtest-input.ts';
import { planBacktest } from '../modelling/backtest-plan.ts';
import { type Holdings, keepSucceeded, poolFor, requireDailyReturns } from './holdings.ts';
import { LONGEST_LAG } from './position-step.ts';

export interface AssetPast {
  symbol: string;
  days: AssetDays;
  warnings: string[];
}

export interface WalkedBook {
  holdings: Holdings;
  pasts: AssetPast[];
  test: BookTest;
  contenders: Contender[];
  warnings: string[];
}

/** Across many assets the lag of rarer fits averages out. */
const USUAL_REFIT_DAYS = 250;
const USUAL_DRAWS = 4000;
/** The test starts when every asset has this many days, or a third of the book's if that is less. */
const LEAST_OWN_DAYS = 100;
/** An asset with fewer days, and under half of the longest history, would leave too little to test on. */
const LEAST_HISTORY = 350;

const pastStep = defineParallelStep('portfolio-past', ({ member, settings }: MemberRequest) =>
  orFailure(member.dataset.name, (): AssetPast => {
    const { history, dataWarnings } = prepareMember(member, settings);
    requireDailyReturns(history);
    return { symbol: member.dataset.name, days: assetDaysOf(history), warnings: dataWarnings };
  }),
);

interface WalkRequest extends MemberRequest {
  model: string;
  options: unknown;
  walk: BookWalk;
  seed: string;
}

const walkStep = defineParallelStep('portfolio-walk', (request: WalkRequest, { progress }) => {
  const [model, { history }] = [findModel(request.model), preparePooled(request)];
  return walkAsset(
    model,
    request.options,
    model.takesOutside ? history : withoutOutside(history),
    request.walk,
    createContext(request.seed, progress),
  );
});

function withoutShortHistories(outcomes: (AssetPast | SymbolFailure)[]): (AssetPast | SymbolFailure)[] {
  const lengths = outcomes.map((outcome) => (isFailure(outcome) ? 0 : outcome.days.time.length));
  const least = Math.min(LEAST_HISTORY, Math.max(...lengths) / 2);
  return outcomes.map((outcome, i) =>
    isFailure(outcome) || lengths[i] >= least
      ? outcome
      : { symbol: outcome.symbol, message: `${lengths[i]} days are too few to test on` },
  );
}

/** The test covers the days on which every asset has enough of a past, and prices still. */
function planTest(
  input: BacktestInput,
  { book, members }: Holdings,
  pasts: AssetPast[],
  named: Model[],
): { test: BookTest; warnings: string[] } {
  const calendar = calendarOf(
    book.exposures,
    members.map(({ dataset }) => dataset.series),
  );
  const all = unionOfDates(calendar.leaders.map((i) => pasts[i].days.time));
  const ownDays = Math.max(
    Math.min(LEAST_OWN_DAYS, Math.floor(all.length / 3)),
    ...named.map(({ minimumDays }) => minimumDays),
  );
  const [readyOn, endOf] = [
    ({ days }: AssetPast) => days.time[ownDays - 1] ?? Infinity,
    ({ days }: AssetPast) => days.time[days.time.length - 1],
  ];
  const youngest = pasts.reduce((one, other) => (readyOn(other) > readyOn(one) ? other : one));
  const stalest = pasts.reduce((one, other) => (endOf(other) < endOf(one) ? other : one));
  const dates = all.filter((date) => date <= endOf(stalest));
  const readyDays = dates.filter((date) => date > readyOn(youngest)).length;
  if (readyDays < 2) {
    throw new InputError(
      `There are no days to test on: "${youngest.symbol}" needs ${ownDays} days of its own first, and "${stalest.symbol}" ends on ${formatInstant(endOf(stalest), 'date')}.`,
      'Import longer histories, or leave such positions out.',
    );
  }
  const panel = alignAssets(
    pasts.map(({ days }) => days),
    dates,
    calendar.isSynchronous,
  );
  const weights = weightsOf(book);
  const history = bookHistory(panel, weights, calendar);
  const testDays = Math.min(readyDays, input.testDays ?? Infinity);
  const plan = {
    ...planBacktest({ ...input, testDays }, history, named, 'day'),
    drawCount: input.draws ?? USUAL_DRAWS,
  };
  const origins = originsOf(history, plan);
  const walk = {
    dates,
    origins,
    refitEvery: input.refit ?? USUAL_REFIT_DAYS,
    windowDays: plan.window.kind === 'rolling' ? plan.window.days : Infinity,
    reach: Math.max(...plan.horizons, input.riskHorizon),
    drawCount: plan.drawCount,
  };
  const warnings = [
    origins.first === dates.length - readyDays &&
      readyDays < dates.length - ownDays &&
      `The test starts on ${formatInstant(dates[origins.first], 'date')}, when "${youngest.symbol}" has ${ownDays} days of its own.`,
    endOf(stalest) < all[all.length - 1] - LONGEST_LAG &&
      `The test ends with the data of "${stalest.symbol}", on ${formatInstant(endOf(stalest), 'date')}.`,
  ].filter((warning) => warning !== false);
  return { test: { panel, history, weights, plan, walk }, warnings };
}

export async function walkBook(
  input: BacktestInput & { pool: boolean },
  wanted: Holdings,
  named: Model[],
  context: WorkContext,
): Promise<WalkedBook> {
  // All models share one history, which the default model lets keep its predictors.
  const settings = { ...input, model: undefined, options: undefined };
  const outcomes: (AssetPast | SymbolFailure)[] = [];
  await mapInBatches(
    stageOf(context, 'pasts', 0, 0.02),
    pastStep,
    wanted.members,
    (batch) => batch.map((member) => ({ member, settings, pool: NO_POOL })),
    (results) => outcomes.push(...results),
  );
  const { holdings, values: pasts } = keepSucceeded(wanted, withoutShortHistories(outcomes));
  const { test, warnings } = planTest(input, holdings, pasts, named);
  const isPooled = input.pool && named.some(({ takesOutside }) => takesOutside);
  const pool = await poolFor(holdings, isPooled, settings, stageOf(context, 'pool', 0.02, 0.05));
  const contenders = [];
  for (const [i, { name, label, options: shape }] of named.entries()) {
    const shared = {
      settings,
      pool,
      model: name,
      options: shape.parse(input.options?.[name] ?? {}),
      walk: test.walk,
      seed: context.seed,
    };
    const assets: AssetWalk[] = [];
    await mapInBatches(
      stageOf(context, name, 0.05 + (0.95 * i) / named.length, 0.05 + (0.95 * (i + 1)) / named.length),
      walkStep,
      holdings.members,
      (batch) => batch.map((member) => ({ ...shared, member })),
      (results) => assets.push(...results),
    );
    contenders.push({ name, label, assets });
  }
  return { holdings, pasts, test, contenders, warnings };
}
