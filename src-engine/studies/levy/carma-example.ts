import { InputError } from '../../core/errors.ts';
import type { Figure, Table } from '../../core/report.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { prepareHistory } from '../../market/prepare-history.ts';
import type { DrivenCarma } from '../../models/carma/level/drivers.ts';
import { carmaModel } from '../../models/carma/level/model.ts';
import { rowAxis } from '../../models/one-step-section.ts';
import { autoregressiveRoots, type Carma } from '../../processes/carma/carma.ts';
import type { Study } from '../study.ts';
import { COEFFICIENTS, coefficientsOf, MATCHED_LAGS, MODEL_41 } from './carma-theory.ts';
import { brockwellLindner } from './paper.ts';

const PRINTED_PRELIMINARY = { a: [3.09054, 0.10983], b: [0.23302, 1] };

function estimatesTable(preliminary: Carma, fitted: DrivenCarma): Table {
  const column = (
    key: string,
    label: string,
    { model, driverMean = NaN, driverVariance = NaN }: Partial<DrivenCarma> & { model: Carma },
  ) => ({
    key,
    label,
    values: Float64Array.of(
      ...coefficientsOf(model),
      ...autoregressiveRoots(model).map(({ re }) => re),
      driverMean,
      driverVariance,
    ),
  });
  return {
    kind: 'table',
    id: 'estimates',
    title: 'Estimates of the CARMA(2,1) model',
    caption:
      "The last two columns are the paper's fit to the DM/US$ rate of 1986-1999. They come from other data, so they are not compared with these.",
    columns: [
      {
        key: 'parameter',
        label: 'Parameter',
        values: [...COEFFICIENTS, 'Slow root', 'Fast root', 'E L(1)', 'Var L(1)'],
      },
      column('method1', 'Method 1', { model: preliminary }),
      column('method2', 'Method 2', fitted),
      column('printed1', 'DM/US$, Method 1', { model: PRINTED_PRELIMINARY }),
      column('printed2', 'DM/US$, Method 2', MODEL_41),
    ],
  };
}

export const exampleStudy: Study = {
  ...brockwellLindner,
  name: 'bl-example-4.2',
  label: 'Example 4.2: The whole estimation on a data set',
  description:
    "A CARMA(2,1) is fitted to a data set's daily realized variance by both methods, and three drivers are set against its distribution, as in Figures 2 to 4.",
  defaultReplications: 0,
  needsDataset: true,
  async run({ dataset }, context) {
    if (!dataset) throw new Error('Example 4.2 was run without a data set.');
    const { history } = prepareHistory(dataset.series);
    const { time, variance } = history.days;
    if (time.length < carmaModel.minimumDays) {
      throw new InputError(
        `Example 4.2 needs at least ${carmaModel.minimumDays} days of variance, and ${dataset.name} has ${formatCount(time.length, 'day')}.`,
        'Choose a longer data set.',
      );
    }
    const options = carmaModel.options.parse({ order: '2', lags: MATCHED_LAGS });
    const fit = await carmaModel.fit(history, { step: 'day', options, purpose: 'final' }, context);
    const { headline, warnings } = carmaModel.summarise(fit, history);
    const series: Figure = {
      kind: 'figure',
      id: 'daily-variance',
      title: 'Daily variance',
      x: rowAxis(
        history,
        'day',
        time.map((_, day) => day),
      ),
      panels: [
        {
          label: 'Variance (%² a day)',
          series: [{ mark: 'line', name: dataset.name, tone: 'accent', values: variance }],
        },
      ],
    };
    const noisy = fit.recipe.noisy
      ? ['This data set has squared returns and no realized variance, so the fit mostly describes their noise.']
      : [];
    return {
      comparisons: [],
      blocks: [estimatesTable(fit.fit.chosen.preliminary, fit.fit.fitted), series],
      sections: carmaModel.sections(fit, history),
      finding: headline,
      warnings: [...noisy, ...warnings],
    };
  },
};
