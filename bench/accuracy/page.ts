import { formatFixed } from '../../src-engine/core/wording/numbers.ts';
import type { Model } from '../../src-engine/models/model.ts';
import { finite, median } from '../../src-engine/numeric/statistics.ts';
import { BENCHMARK, type HorizonResult, isSlow, LEVELS, type SeriesResult, SLOT_DESIGN, SLOW_REFIT } from './run.ts';
import { INDICES, SPX_SERIES } from './series.ts';

/** The most that the median index's ratio may be, at every horizon. */
const INDEX_TARGETS: Record<string, number> = { auto: 0.97, rough: 1, 'carma-log': 1.01 };
const SPX_TARGETS = [0.93, 0.93, 1];

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function ratioOf({ scores }: HorizonResult, model: string): number {
  return (scores.get(model)?.qlike ?? NaN) / (scores.get(BENCHMARK)?.qlike ?? NaN);
}

function medianOf(results: SeriesResult[], valueOf: (result: SeriesResult) => number): number {
  return median(finite(Float64Array.from(results, valueOf)));
}

function medianRatios(results: SeriesResult[], model: string): number[] {
  return [0, 1, 2].map((i) => medianOf(results, ({ horizons }) => (horizons[i] ? ratioOf(horizons[i], model) : NaN)));
}

const isIndex = ({ series }: SeriesResult): boolean => INDICES.includes(series.name);
const isSpx = ({ series }: SeriesResult): boolean => SPX_SERIES.includes(series);

function targetTable(results: SeriesResult[], names: string[], lead: string): string {
  const row = (label: string, group: SeriesResult[], model: string, targets: number[]): string[][] => {
    if (group.length === 0 || !names.includes(model)) return [];
    const cells = medianRatios(group, model).map((ratio, i) => {
      const target = targets[i] ? ` (${ratio <= targets[i] ? '' : 'MISSES '}${formatFixed(targets[i], 2)})` : '';
      return formatFixed(ratio, 3) + target;
    });
    return [[label, model, ...cells]];
  };
  const indices = results.filter(isIndex);
  const unseen = results.filter(({ series }) => !series.developed && series.step === 'day');
  const rows = [
    ...Object.entries(INDEX_TARGETS).flatMap(([model, target]) =>
      row(`Median of ${indices.length} indices`, indices, model, [target, target, target]),
    ),
    ...results.filter(isSpx).flatMap((result) => row(result.series.name, [result], lead, SPX_TARGETS)),
    ...row(`Median of the ${unseen.length} daily series without †`, unseen, lead, []),
  ];
  return table(['Series', 'Model', '1 day (target)', '5 days', '22 days'], rows);
}

function lossTable(results: SeriesResult[], names: string[]): string {
  const rivals = names.filter((name) => name !== BENCHMARK);
  const rows = results.flatMap(({ series, horizons }) =>
    horizons.map((result, i) => {
      const ratios = rivals.map((name) => ratioOf(result, name));
      const best = Math.min(1, ...finite(Float64Array.from(ratios)));
      const mark = (text: string, ratio: number): string => (ratio === best ? `**${text}**` : text);
      return [
        ...(i === 0 ? [series.name + (series.developed ? ' †' : ''), formatFixed(result.origins)] : ['', '']),
        String(result.horizon),
        mark(formatFixed(result.scores.get(BENCHMARK)?.qlike ?? NaN, 4), 1),
        ...ratios.map((ratio) => mark(formatFixed(ratio, ratio < 10 ? 3 : 0), ratio)),
      ];
    }),
  );
  return table(['Series', 'Origins', 'Steps', 'QLIKE of log-HAR', ...rivals], rows);
}

function coverageTable(results: SeriesResult[], lead: string): string {
  const row = (label: string, group: SeriesResult[]): string[] => [
    label,
    ...LEVELS.map((_, level) => {
      const [all, calm, turbulent] = ([undefined, 'calm', 'turbulent'] as const).map((regime) =>
        medianOf(group, ({ horizons }) => {
          const band = horizons[0].scores.get(lead)?.bands[level];
          return (regime ? band?.[regime] : band)?.coverage ?? NaN;
        }),
      );
      return `${formatFixed(all, 1)} (${formatFixed(calm, 1)}, ${formatFixed(turbulent, 1)})`;
    }),
  ];
  const indices = results.filter(isIndex);
  const rows = [
    ...(indices.length > 0 ? [row(`Median of ${indices.length} indices`, indices)] : []),
    ...results.filter((result) => !isIndex(result)).map((result) => row(result.series.name, [result])),
  ];
  return table(['Series', ...LEVELS.map((level) => `${level}% band`)], rows);
}

function riskTable(results: SeriesResult[], lead: string): string {
  const rows = results.flatMap(({ series, risk }) => {
    const cells = risk
      .filter(({ model }) => model === lead)
      .map(({ breachRate, kupiec }) => `${formatFixed(breachRate, 2)}% (${formatFixed(kupiec.p, 3)})`);
    return series.step === 'day' && cells.length > 0 ? [[series.name, ...cells]] : [];
  });
  return table(['Series', '95% VaR', '99% VaR'], rows);
}

export function accuracyPage(results: SeriesResult[], models: Model[], lead: string, command: string): string {
  const names = models.map(({ name }) => name);
  const slow = models.filter(isSlow).map(({ name }) => `\`${name}\``);
  const failures = results.flatMap(({ series, failures }) => failures.map((failure) => `${failure} of ${series.name}`));
  return `# Accuracy

\`${command}\` makes this page from the real market files, which are not part of the project. Every figure is out of
sample, from the [backtest](backtests.md) of the [models](models.md) with their default options.

The loss is QLIKE, and the target at h steps is the average variance over the next h. Ratios are over log-HAR's loss, so
below 1 is better. Daily forecasts use a rolling window of 1,000 days, or two thirds of a shorter file, and each model's own
pace of refits: daily for log-HAR. Forecasts of 15-minute slots cover a file's last ${SLOT_DESIGN.testDays} days, from a window of ${SLOT_DESIGN.window}.
${slow.length > 0 ? `To save time, ${slow.join(', ')} are refitted only every ${SLOW_REFIT} days, and once for slots.\n` : ''}
† marks the series on which the priors and constants of \`auto\`, \`rough\` and \`carma-log\` were chosen. The others served
only to decide whether an idea stayed. The two IBM files of 6 and 22 days are too short for log-HAR and are left out.

## Headline figures

${targetTable(results, names, lead)}

## Every model on every series

The best of each row is in bold. An empty cell is a model that needs more days, or that could not be fitted.

${lossTable(results, names)}
${failures.length > 0 ? `\nFits that failed: ${failures.join('; ')}.\n` : ''}
## Bands of \`${lead}\`

The percentage of outcomes inside the one-step HPD band, then in calm and in turbulent periods. A period is turbulent if
the last week's variance was above the last year's.

${coverageTable(results, lead)}

## One-day value at risk of \`${lead}\`

The share of days with a larger loss, and Kupiec's p-value.

${riskTable(results, lead)}

## Reading the tables

- Several one-day ratios are below 0.85, which would usually point to a leak. On the DJIA, EUR/USD and Bitcoin the gain is
  that of the covariates, which log-HAR lacks: with \`--no-covariates\`, \`rough\` is within 2% of it. The
  [test for look-ahead](backtests.md#known-figures) runs on every model.
- On the STI every model but one is far ahead of log-HAR at one day, probably as a nearly zero variance on 2016-07-14 upsets
  its logarithms. That flatters the row, but hardly moves the median.
- With under 200 origins, a 22-day figure rests on a handful of independent outcomes.

The realized measures of the indices, of the S&P 500 with prices and of the series to 2009 are from the Oxford-Man Institute's
realized library, and those of 1997-2013 from Bollerslev, Patton and Quaedvlieg. Bars come from QuantConnect's LEAN samples,
Yahoo Finance, HistData and Binance, among others.
`;
}
