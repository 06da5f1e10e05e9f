import { expect, test } from 'vitest';
import { createContext } from '../../../../src-engine/core/work.ts';
import { weighDrivers } from '../../../../src-engine/models/carma/level/driver-evidence.ts';
import { simulateVariances } from '../../../../src-engine/models/carma/level/drivers.ts';
import { carmaModel } from '../../../../src-engine/models/carma/level/model.ts';
import { impliedArma } from '../../../../src-engine/processes/carma/arma.ts';
import { SUBORDINATORS } from '../../../../src-engine/processes/levy/subordinators.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { fitTo, historyOf } from '../../../support/forecasting.ts';

const truth = { model: { a: [0.05], b: [1] }, driverMean: 0.05, driverVariance: 0.04 };

test.each(SUBORDINATORS)(
  'the %s driver is found behind noise, although the rate is a fifth too high',
  async (driver) => {
    const random = createStream('evidence', driver);
    const observed = simulateVariances(truth, driver, 1, 2000, random).map(
      (value) => value * Math.exp(0.05 * random.normal()),
    );
    const draws = [0.055, 0.06, 0.065].map((rate) => ({ ...truth, model: { a: [rate], b: [1] } }));
    const problem = { observed, stepsPerDay: 1, arma: impliedArma(draws[1].model, 1), draws };
    const { probabilities, fits } = await weighDrivers(problem, 60, createContext('1'));
    expect([fits, SUBORDINATORS[probabilities.indexOf(Math.max(...probabilities))]]).toEqual([true, driver]);
  },
);

test('a fit to noise alone says that the data cannot tell', async () => {
  const realizedVariance = createStream('noise')
    .fillNormal(new Float64Array(150))
    .map((normal) => Math.exp(0.3 * normal));
  const { summarise } = await fitTo(carmaModel, historyOf({ realizedVariance }), { options: { replications: 16 } });
  expect(summarise().warnings.join(' ')).toContain('cannot tell the drivers apart');
});

test('refits that give samples without a jump do not spoil the evidence, and data of another kind fit no driver', async () => {
  const observed = new Float64Array(600).map((_, day) => 2 + Math.sin(day / 3));
  const draws = [truth, truth, { ...truth, driverVariance: 1e9 }];
  const evidence = await weighDrivers(
    { observed, stepsPerDay: 1, arma: impliedArma(truth.model, 1), draws },
    60,
    createContext('1'),
  );
  expect(evidence.probabilities.reduce((total, probability) => total + probability)).toBeCloseTo(1, 12);
  expect(evidence.fits).toBe(false);
});
