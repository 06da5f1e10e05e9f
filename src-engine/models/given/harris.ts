import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { parseOptions } from '../../core/options.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import type { MarketHistory, Step } from '../../market/history.ts';
import { type Gig, gigMean, gigMeanLog, gigMoment } from '../../numeric/gig.ts';
import { minimizeScalar } from '../../numeric/minimize-scalar.ts';
import { observationsOf } from '../../processes/harris/hidden/emissions.ts';
import { HarrisFilter } from '../../processes/harris/hidden/filter.ts';
import { designFor, type Lattice, latticeFor, type Measures, widened } from '../../processes/harris/hidden/lattice.ts';
import { type HiddenDesign, type HiddenParameters, noiseWith } from '../../processes/harris/hidden/parameters.ts';
import { followLevels } from '../../processes/harris/hidden/projection.ts';
import { RUNG, type SlowLevel } from '../../processes/harris/hidden/slow-level.ts';
import { gigHarrisSimulator } from '../../processes/harris/simulation/price-simulator.ts';
import { relativeCountsOf, resolutionFor } from '../harris/hidden-fit.ts';
import { type HiddenSetting, mixturePredictor } from '../harris/hidden-predictor.ts';
import type { PaperFit } from '../harris/paper-fit.ts';
import { paperPredictor } from '../harris/paper-predictor.ts';
import { fitPriceModel } from '../harris/price-model.ts';
import { adjustedMeasures, recipeFor } from '../harris/recipe.ts';
import {
  type GivenBehaviour,
  noiseParameter,
  parameter,
  positive,
  type Specification,
  type Values,
} from './specification.ts';

const processParameters = {
  alpha: parameter(positive, 'Alpha', 'How often the variance takes a new level.', 'a day'),
  lambda: parameter(z.number().min(-1e4).max(1e4), 'GIG lambda', 'The skew of the levels.'),
  kappa: parameter(z.number().min(1e-6).max(1e6), 'GIG kappa', 'The higher it is, the narrower the law of the levels.'),
  eta: parameter(positive, 'GIG eta', 'The scale of the levels.', '%² a day'),
};
const slowParameters = {
  slowHalfLife: parameter(positive, 'Slow half-life', 'How long a shock to the slow level takes to halve.', 'days'),
  slowDeviation: parameter(
    z.number().min(0.05).max(3),
    'Slow deviation',
    "The standard deviation of the slow level's log.",
  ),
};

type Parameters = Gig & { alpha: number; noise?: number; slowHalfLife?: number; slowDeviation?: number };
type Setting = HiddenSetting & { parameters: HiddenParameters };

const FROM_DATA = 'the price jumps, the drift';
const LEAST_NOISE = 0.03;
const LEVEL_COUNTS = { alone: 192, besideSlow: 48 };

/** The grid spans the data and the given law alike, or sits on that law where a slow level carries the larger moves. */
function gridFor(measures: Measures, design: HiddenDesign, law: Gig): Lattice {
  const centred = { ...design, logLevel: gigMeanLog(law) };
  if (design.hasSlow) return widened(latticeFor(measures, centred, LEVEL_COUNTS.besideSlow));
  // Two moments far out in each tail stand in for the law's quantiles. Their copies outlast the grid's trimming.
  const copies = Math.ceil(measures.values.length / 100) + 15;
  const ends = [-1, 1].flatMap((side) => new Array<number>(copies).fill(gigMoment(law, side) ** side * Math.exp(side)));
  const values = new Float64Array(measures.values.length + ends.length);
  values.set(measures.values);
  values.set(ends, measures.values.length);
  return widened(latticeFor({ ...measures, values }, centred, LEVEL_COUNTS.alone));
}

function slowLevelOf({ slowHalfLife, slowDeviation }: Parameters, rowsPerDay: number): SlowLevel | null {
  if (slowHalfLife === undefined || slowDeviation === undefined) return null;
  const shortest = (2 * Math.LN2 * slowDeviation ** 2) / (RUNG ** 2 * rowsPerDay);
  // Estimates of the two that were made apart can pass the bound by a little.
  if (slowHalfLife > 0.8 * shortest)
    return { mobility: Math.min(1, shortest / slowHalfLife), logDeviation: slowDeviation };
  throw new InputError(
    `"slowHalfLife" is too short for a slow level that moves one rung a step with this "slowDeviation".`,
    `Make it at least ${formatNumber(shortest, 3)} days.`,
  );
}

function settingOf(given: Parameters, history: MarketHistory, step: Step): Setting {
  const { alpha, lambda, kappa, eta } = given;
  const law = { lambda, kappa, eta };
  const recipe = recipeFor(history, {
    step,
    resolution: resolutionFor(history, step, 'auto'),
    periodicity: 'shrunk',
    rowLimit: 20_000,
  });
  const measures = adjustedMeasures(recipe, history);
  const slow = slowLevelOf(given, recipe.rowsPerDay);
  const design = designFor(measures, recipe.rowsPerDay, slow !== null);
  const lattice = gridFor(measures, design, law);
  const observations = observationsOf(measures, lattice, design.usualCount);
  const withNoise = (noise: number): HiddenParameters => ({
    alpha,
    law,
    slow,
    noise: noiseWith(Math.max(LEAST_NOISE, noise) ** 2, 0.5),
  });
  const loss = (noise: number): number =>
    -new HarrisFilter(lattice, withNoise(noise), design.stepsPerDay).advance(observations);
  const parameters = withNoise(given.noise ?? minimizeScalar(loss, LEAST_NOISE, 3, 0.005).point);
  const expected = followLevels(lattice, parameters, design.stepsPerDay, observations);
  const price = fitPriceModel(recipe, history, measures, { expected, spot: expected }, true);
  return {
    recipe,
    design,
    lattice,
    parameters,
    price,
    relativeCounts: relativeCountsOf(recipe, measures, design.usualCount),
  };
}

function hiddenBehaviour(given: Parameters): GivenBehaviour<Setting> {
  return {
    fromData: `${FROM_DATA}${given.noise === undefined ? ', the size of their noise' : ''} and the present level`,
    meanVariance: gigMean(given) * Math.exp((given.slowDeviation ?? 0) ** 2 / 2),
    onHistory: {
      fit: (history, { step }) => settingOf(given, history, step),
      predictor: (setting) => mixturePredictor(setting, [setting.parameters], null),
    },
  };
}

function fromSimulator(values: Values): Values {
  const { alpha, lambda, kappa, eta } = parseOptions(gigHarrisSimulator.parameters, values, 'the gig-harris simulator');
  return { alpha, lambda, kappa, eta };
}

const unread = ['typicalVolatility', 'mu', 'beta'];

export const givenHarris: Specification<Parameters> = {
  model: 'harris',
  parameters: z.strictObject({ ...processParameters, noise: noiseParameter }),
  unread,
  simulator: 'gig-harris',
  fromSimulator,
  create: hiddenBehaviour,
};

export const givenHarrisLong: Specification<Parameters> = {
  model: 'harris-long',
  parameters: z.strictObject({ ...processParameters, ...slowParameters, noise: noiseParameter }),
  unread,
  create: hiddenBehaviour,
};

export const givenHarrisPaper: Specification<Parameters> = {
  ...givenHarris,
  model: 'harris-paper',
  parameters: z.strictObject(processParameters),
  create: ({ alpha, lambda, kappa, eta }): GivenBehaviour<PaperFit> => ({
    fromData: `${FROM_DATA} and the present level`,
    meanVariance: gigMean({ lambda, kappa, eta }),
    onHistory: {
      fit(history, { step }) {
        const recipe = recipeFor(history, { step, resolution: history.slots ? '15m' : step, periodicity: 'paper' });
        const measures = adjustedMeasures(recipe, history);
        const expected = new Float64Array(measures.values.length).fill(gigMean({ lambda, kappa, eta }));
        const price = fitPriceModel(recipe, history, measures, { expected, spot: expected }, true);
        return { recipe, price, chains: [[{ alpha, law: Float64Array.of(lambda, kappa, eta) }]], repeatShare: 0 };
      },
      predictor: paperPredictor,
    },
  }),
};
