import type { Facts, Section } from '../../core/report.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { PathSummary } from '../../evaluation/forecast/summary.ts';
import type { Scale } from '../../evaluation/scale.ts';
import { measuresAt } from '../../market/history.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import { bandColumns, fanFigure } from './fan.ts';
import { decimalsOf, tableByDate, widestBand, wordsFor } from './wording.ts';

function volatilityFacts({ history, step, timeline }: ForecastPaths, summary: PathSummary, scale: Scale): Facts {
  const { steps, average } = summary;
  const inWords = wordsFor(summary, scale);
  const observed = finite(measuresAt(history, step).variance);
  const recent = observed.subarray(-Math.max(5, steps.length));
  const ahead = (label: string, spread: typeof average) => ({
    label,
    value: inWords(spread.forecast),
    detail: widestBand(spread, inWords),
  });
  const past = (label: string, values: Float64Array) => ({
    label,
    value: inWords(scale.show(mean(values))),
    detail: 'observed',
  });
  return {
    kind: 'facts',
    items: [
      ahead(`Next ${timeline.unit}`, steps[0]),
      ...(steps.length > 1 ? [ahead(`Next ${timeline.span(steps.length)} together`, average)] : []),
      past(`Last ${timeline.span(recent.length)}`, recent),
      past('All the data', observed),
    ],
  };
}

/** The variance that will be measured within each step by itself. */
export function openHoursSection(paths: ForecastPaths, summary: PathSummary, scale: Scale): Section {
  const { history, step, timeline } = paths;
  const { steps } = summary;
  const forecasts = steps.map(({ forecast }) => forecast);
  const decimals = decimalsOf(summary, scale);
  const isOfCloses = history.proxy.kind === 'squared-returns';
  const subject = isOfCloses ? scale.title : `Open-hours ${scale.name}`;
  const fan = fanFigure(timeline, {
    id: 'volatility-fan',
    title: `${subject} of each ${timeline.unit}, observed and forecast`,
    caption:
      `Each band is the shortest range that holds the ${timeline.unit}'s observed ${scale.name} with its probability. ` +
      (isOfCloses ? '' : 'Nights and weekends are not in it. ') +
      history.proxy.description,
    label: scale.label,
    past: measuresAt(history, step).variance.map(scale.show),
    expected: forecasts,
    spreads: steps,
  });
  const caption =
    scale.name === 'volatility'
      ? 'Expected volatility is the root of the expected variance. Spikes lift it above the median.'
      : 'Spikes lift the expected variance above the median.';
  const table = tableByDate(paths, { id: 'volatility-table', title: `${subject} by ${timeline.unit}`, caption }, [
    { key: 'forecast', label: 'Expected', decimals, values: Float64Array.from(forecasts) },
    { key: 'median', label: 'Median', decimals, values: Float64Array.from(steps, ({ median }) => median) },
    ...bandColumns(steps, decimals),
  ]);
  return {
    title: `${step === 'day' ? 'Day by day' : 'Slot by slot'}${isOfCloses ? '' : ', open hours'}`,
    blocks: [volatilityFacts(paths, summary, scale), fan, table],
  };
}
