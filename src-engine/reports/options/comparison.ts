/** The option market beside the forecast. */
import type { Block, Facts, Figure, FigureSeries, Note, Table } from '../../core/report.ts';
import { columnsOver } from '../../core/table-columns.ts';
import { dateInWords } from '../../core/wording/instants.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import { type ComparedExpiry, type Comparison, mainVerdict } from '../../evaluation/options/comparison.ts';
import type { ReportMove } from '../../evaluation/options/report-moves.ts';
import type { UsualPremium } from '../../evaluation/options/usual-premium.ts';
import { bandColumns } from '../forecast/fan.ts';
import { widestBand } from '../forecast/wording.ts';
import { inPercent } from './chain.ts';

const [ONE_DECIMAL, AS_CHANCE] = [{ decimals: 1 }, { format: 'percent', decimals: 0 }] as const;
const RISK_PREMIUM =
  'Implied volatility holds a risk premium: sellers of options are paid for bearing rare large losses, so it usually lies above what is then realized, and a premium alone does not make options dear.';

const inPoints = (value: number) => `${value > 0 ? '+' : ''}${formatFixed(value, 1)}`;

function nearestToMonth(compared: ComparedExpiry[]): ComparedExpiry {
  return compared.reduce((best, one) =>
    Math.abs(one.expiry.days - 30) < Math.abs(best.expiry.days - 30) ? one : best,
  );
}

export function comparisonHeadline(compared: ComparedExpiry[]): string {
  const month = nearestToMonth(compared);
  const { expiry, forecast } = month;
  const { implied, premium, chanceAbove, impliedBy } = mainVerdict(month);
  return (
    `To ${dateInWords(expiry.date)}, options ${impliedBy === 'at-the-money' ? 'at the money ' : ''}imply ${inPercent(implied)} volatility, ${formatFixed(Math.abs(premium), 1)} points ${premium < 0 ? 'below' : 'above'} the forecast of ${inPercent(forecast)}. ` +
    `The chance that realized volatility ends above implied is ${inPercent(chanceAbove, 0)}.`
  );
}

function comparisonFacts(compared: ComparedExpiry[], usual: UsualPremium | null): Facts {
  const month = nearestToMonth(compared);
  const verdicts = [
    ['Implied, model-free', month.modelFree] as const,
    ['Implied, at the money', month.atTheMoney] as const,
  ].filter(([, { implied }]) => implied > 0);
  const items = [
    {
      label: `Forecast to ${dateInWords(month.expiry.date, false)}`,
      value: inPercent(month.forecast),
      detail: widestBand(month, inPercent),
    },
    ...verdicts.map(([label, { implied, premium, chanceAbove }]) => ({
      label,
      value: inPercent(implied),
      detail: `premium ${inPoints(premium)}, exceeded with a chance of ${inPercent(chanceAbove, 0)}`,
    })),
  ];
  if (usual)
    items.push({
      label: 'Usual model-free premium',
      value: inPoints(usual.premium),
      detail: `exceeded ${inPercent(usual.shareAbove, 0)} of the time`,
    });
  return { kind: 'facts', items };
}

function premiumNote(usual: UsualPremium | null): Note {
  if (!usual)
    return {
      kind: 'note',
      text: `${RISK_PREMIUM} Attach the history of the underlying's own volatility index to see its usual size.`,
    };
  const { index, since, premium, lower, upper, shareAbove } = usual;
  return {
    kind: 'note',
    text:
      `${RISK_PREMIUM} Since ${since}, "${index}" less the volatility of the next 30 days has been ${inPoints(premium)} points in terms of mean variance, and between ${inPoints(lower)} and ${inPoints(upper)} on half of the days. ` +
      `Realized volatility ended above it on ${inPercent(shareAbove, 0)} of them. Such an index is model-free.`,
  };
}

function coneFigure({ future }: ForecastPaths, comparison: Comparison, moves: ReportMove[]): Figure {
  const { compared } = comparison;
  const cone = comparison.cone.filter(({ step }) => step < compared[compared.length - 1].stretch.to + 1);
  const along = (valueOf: (term: (typeof cone)[0]) => number) => Float64Array.from(cone, valueOf);
  const dates = along(({ step }) => future.time[step - 1]);
  const atExpiries = (side: 'atTheMoney' | 'modelFree') =>
    along(({ step }) => compared.findLast(({ stretch }) => Math.ceil(stretch.to) === step)?.[side].implied ?? NaN);
  const bands = cone[0].bands.map(({ level }, i): FigureSeries => ({
    mark: 'band',
    name: `${level}% band`,
    lower: along(({ bands }) => bands[i].lower),
    upper: along(({ bands }) => bands[i].upper),
  }));
  const report = moves.length > 0 ? dates.findIndex((date) => date >= Date.parse(moves[0].date)) : -1;
  return {
    kind: 'figure',
    id: 'implied-cone',
    title: 'Implied volatility over the forecast’s cone',
    caption:
      'Each point is the volatility of all the days up to its date. The options’ variance is spread over the same trading days as the forecast’s. The model-free value is the price of what is forecast; the value at the money leaves out the tails, and would lie below the forecast even without a premium.',
    x: { scale: 'time', format: 'date', zone: 'UTC', values: dates },
    ...(report >= 0 && { marker: { index: report, label: 'Report' } }),
    panels: [
      {
        label: 'Volatility (% a year)',
        series: [
          ...bands.reverse(),
          { mark: 'line', name: 'Median', tone: 'accent', values: along(({ median }) => median) },
          { mark: 'dashed', name: 'Expected', tone: 'reference', values: along(({ forecast }) => forecast) },
          { mark: 'points', name: 'Implied, model-free', tone: 'alert', values: atExpiries('modelFree') },
          { mark: 'points', name: 'Implied, at the money', tone: 'neutral', values: atExpiries('atTheMoney') },
        ],
      },
    ],
  };
}

export function comparisonTable(compared: ComparedExpiry[]): Table {
  const { number } = columnsOver(compared);
  const verdict = (side: 'atTheMoney' | 'modelFree', key: string, label: string) => [
    number(key, label, (row) => row[side].implied, ONE_DECIMAL),
    number(`${key}_premium`, 'Premium', (row) => row[side].premium, ONE_DECIMAL),
    number(`${key}_chance_above`, 'Chance above', (row) => row[side].chanceAbove, AS_CHANCE),
  ];
  return {
    kind: 'table',
    id: 'implied-table',
    title: 'Each expiry beside the forecast (% a year)',
    caption:
      'The premium is implied less forecast, and the chance is that realized volatility ends above implied. Annualised over trading days, these differ a little from the quoted volatilities. The model-free value is left out where the strikes stop too soon.',
    columns: [
      number('expiry', 'Expiry', ({ expiry }) => expiry.date, { format: 'date' }),
      number('trading_days', 'Trading days', ({ stretch }) => stretch.to - stretch.from, ONE_DECIMAL),
      number('forecast', 'Forecast', ({ forecast }) => forecast, ONE_DECIMAL),
      ...verdict('modelFree', 'model_free', 'Model-free'),
      ...verdict('atTheMoney', 'at_the_money', 'At the money'),
      ...bandColumns(
        compared.map((row) => ({ ...row, bands: row.bands.slice(-1) })),
        1,
      ),
    ],
  };
}

export function comparisonBlocks(
  paths: ForecastPaths,
  comparison: Comparison,
  moves: ReportMove[],
  usual: UsualPremium | null,
): Block[] {
  const { compared } = comparison;
  return [
    comparisonFacts(compared, usual),
    coneFigure(paths, comparison, moves),
    premiumNote(usual),
    comparisonTable(compared),
  ];
}
