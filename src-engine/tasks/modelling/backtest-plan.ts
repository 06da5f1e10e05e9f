import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { type BacktestPlan, originsOf, type Window } from '../../evaluation/backtest/plan.ts';
import { confidenceLevels, inOrder, USUAL_LEVELS } from '../../evaluation/fields.ts';
import type { MarketHistory, Step } from '../../market/history.ts';
import type { Model } from '../../models/model.ts';
import { hasCloseReturns } from '../../models/returns/close-link.ts';
import { PAPER_LEVELS } from '../../studies/harris/paper.ts';
import type { BacktestInput } from './backtest-input.ts';

const USUAL_WINDOW = 1000;
const USUAL_HORIZONS = [1, 5, 22];
const USUAL_DRAWS = 500;
/** A band cannot hold what it claims unless some draws fall outside it. */
const LEAST_DRAWS_OUTSIDE = 5;

function trainingWindow(input: BacktestInput, share: number, dayCount: number, neediest: Model): Window {
  if (input.window !== undefined || input.expanding || input.refit !== undefined || input.testDays !== undefined) {
    throw new InputError(
      'A training share means one fit, tested on all the rest, so it cannot go with a window, refits or test days.',
      'Give either the training share or those.',
    );
  }
  const days = Math.round(share * dayCount);
  if (days < neediest.minimumDays) {
    throw new InputError(
      `There are too few days to train on: that share holds ${days}, and the ${neediest.name} model needs ${neediest.minimumDays}.`,
      'Raise the training share, or import a longer history.',
    );
  }
  if (days >= dayCount)
    throw new InputError(`That share of ${dayCount} days leaves none to test on.`, 'Lower the training share.');
  return { kind: 'train', share };
}

function movingWindow({ window, expanding }: BacktestInput, dayCount: number, { name, minimumDays }: Model): Window {
  if (dayCount <= minimumDays) {
    throw new InputError(
      `There are too few days: the ${name} model needs all ${dayCount} to fit, which leaves none to test on.`,
      'Import a longer history, or leave that model out.',
    );
  }
  const days = window ?? Math.max(minimumDays, Math.min(USUAL_WINDOW, Math.floor((2 * dayCount) / 3)));
  const remedy = `Choose a window of ${minimumDays} to ${dayCount - 1} days, or leave it out.`;
  if (days >= dayCount) {
    throw new InputError(
      `A window of ${formatCount(days, 'day')} leaves nothing to test: the data hold ${formatCount(dayCount, 'day')}.`,
      remedy,
    );
  }
  if (days < minimumDays) {
    throw new InputError(`A window of ${formatCount(days, 'day')} is too short for the ${name} model.`, remedy);
  }
  return { kind: expanding ? 'expanding' : 'rolling', days };
}

/** The longer usual horizons come along where the test period holds them a few times over. */
function horizonsOf({ horizons, train }: BacktestInput, step: Step, testSteps: number): number[] {
  if (!horizons) {
    return step === 'day' && train === undefined
      ? USUAL_HORIZONS.filter((horizon) => horizon === 1 || 3 * horizon <= testSteps)
      : [1];
  }
  if (Math.max(...horizons) <= testSteps) return inOrder(horizons);
  throw new InputError(
    `A horizon of ${Math.max(...horizons)} is longer than the ${formatCount(testSteps, 'step')} left to test on.`,
    'Shorten the horizon or the window.',
  );
}

/** Fills in what the user left out so that it suits the data, and refuses what cannot be run. */
export function planBacktest(input: BacktestInput, history: MarketHistory, chosen: Model[], step: Step): BacktestPlan {
  const { train, testDays } = input;
  if (input.target === 'close-to-close' && step !== 'day') {
    throw new InputError(
      'Close-to-close returns are scored by the day.',
      'Use the step "day", or the target "measured".',
    );
  }
  if (input.target === 'close-to-close' && !hasCloseReturns(history)) {
    throw new InputError(
      'These data have no prices, so there are no close-to-close returns to score.',
      'Use the target "measured", or import prices.',
    );
  }
  const dayCount = history.days.time.length;
  const neediest = chosen.reduce((most, model) => (model.minimumDays > most.minimumDays ? model : most));
  const window =
    train === undefined ? movingWindow(input, dayCount, neediest) : trainingWindow(input, train, dayCount, neediest);
  const levels = inOrder(input.levels ?? (train === undefined ? USUAL_LEVELS : PAPER_LEVELS));
  const neededDraws = Math.round(LEAST_DRAWS_OUTSIDE / (1 - Math.max(...levels) / 100));
  const plan: BacktestPlan = {
    step,
    target: input.target,
    window,
    testDays,
    levels,
    refitEvery: input.refit,
    drawCount: input.draws ?? Math.max(USUAL_DRAWS, neededDraws),
    horizons: [1],
    risk: { horizon: input.riskHorizon, levels: confidenceLevels(input.riskLevels) },
  };
  const { first, end } = originsOf(history, plan);
  return { ...plan, horizons: horizonsOf(input, step, end - first) };
}
