import type { Section } from '../../core/report.ts';
import { finite } from '../../numeric/statistics.ts';
import type { ParameterEstimate } from '../model.ts';
import { halvingIn, type Quantity } from '../parameter-uncertainty.ts';
import { profileFigure, profileInterval, type ProfileProblem } from '../profile-likelihood.ts';
import type { VarianceSeries } from '../variance-series.ts';
import { dispersionOf, followReturns, type GarchFit } from './garch-fit.ts';
import { type Garch, garchAt, garchObjective, halfLifeOf, persistenceOf, startingPoint } from './garch-likelihood.ts';

interface GarchQuantity extends Quantity<Garch> {
  /** What is profiled: it rises with the quantity and stays of order 1. */
  coordinate(garch: Garch): number;
}

/** A search only approaches a bound, so a weight this small is the bound itself. */
const snapped = (weight: number): number => (Math.abs(weight) < 1e-6 ? 0 : weight);

export function garchQuantities({ form, hasReturns, centre, scale }: GarchFit, stepsPerDay: number): GarchQuantity[] {
  const quantity = (
    name: string,
    label: string,
    meaning: string,
    coordinate: GarchQuantity['coordinate'],
    report = snapped,
  ): GarchQuantity => ({
    name,
    label,
    coordinate,
    of: (garch) => report(coordinate(garch)),
    meaning: () => meaning,
  });
  const shock = !hasReturns ? 'the last variance' : form.asymmetric ? 'a squared rise' : 'the last squared return';
  const quantities = [
    hasReturns &&
      quantity(
        'mu',
        'Mean return (%)',
        'the mean return, in percent',
        ({ mu }) => mu,
        (mu) => centre + scale * mu,
      ),
    quantity(
      'omega',
      'Constant (%² a day)',
      'the constant, in percent squared a day',
      ({ omega }) => omega,
      (omega) => (omega < 1e-12 ? 0 : omega * scale ** 2),
    ),
    quantity('alpha', 'Weight', `the weight of ${shock}`, ({ rise }) => rise),
    form.asymmetric &&
      quantity('gamma', 'Weight', 'the extra weight of a squared fall', ({ fall, rise }) => fall - rise),
    quantity('beta', 'Weight', 'the weight of the last forecast', ({ beta }) => beta),
    form.student &&
      quantity(
        'nu',
        'Degrees of freedom',
        'the fewer, the heavier the tails',
        ({ degrees }) => -1 / degrees,
        (inverse) => -1 / inverse,
      ),
    {
      name: 'halfLife',
      label: 'Half-life (days)',
      coordinate: persistenceOf,
      of: (garch: Garch) => halfLifeOf(garch) / stepsPerDay,
      meaning: (days: number) => halvingIn(days),
    },
  ];
  return quantities.filter((entry) => entry !== false);
}

/** A logit beyond this is on its plateau, where a search would feel no slope. */
const GREATEST_LOGIT = 5;

function profiles(fit: GarchFit, series: VarianceSeries): { quantity: GarchQuantity; problem: ProfileProblem }[] {
  const { form, minimum } = fit;
  const returns = followReturns(fit)(series);
  const start = minimum.point.map((x, i) =>
    i === 0 ? x : Math.max(i === 1 ? -2 * GREATEST_LOGIT : -GREATEST_LOGIT, Math.min(GREATEST_LOGIT, x)),
  );
  const { point: usualPoint, inverseHessian } = startingPoint(form, finite(returns).length);
  const shared = {
    objective: garchObjective(returns, form),
    optimum: minimum.point,
    start,
    usualPoint,
    covariance: inverseHessian,
  };
  return garchQuantities(fit, series.stepsPerDay).map((quantity) => ({
    quantity,
    problem: { ...shared, dispersion: quantity.name === 'mu' ? 1 : dispersionOf(form, fit.kurtosis) },
  }));
}

export function garchEstimates(fit: GarchFit, series: VarianceSeries): Record<string, ParameterEstimate> {
  const entries = profiles(fit, series).map(({ quantity: { name, of, coordinate, meaning }, problem }) => {
    const estimate = of(fit.garch);
    const ends = profileInterval(problem, (point) => coordinate(garchAt(point, fit.form)));
    const values = [estimate, ...ends.map(({ point }) => of(garchAt(point, fit.form)))];
    return [name, { estimate, lower: Math.min(...values), upper: Math.max(...values), meaning: meaning(estimate) }];
  });
  return Object.fromEntries(entries);
}

export function profileSection(fit: GarchFit, series: VarianceSeries): Section {
  const blocks = profiles(fit, series).map(({ quantity, problem }) =>
    profileFigure(problem, (point) => quantity.coordinate(garchAt(point, fit.form)), {
      ...quantity,
      of: (point) => quantity.of(garchAt(point, fit.form)),
    }),
  );
  return { title: 'Likelihood', blocks };
}
