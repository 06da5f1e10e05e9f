import type { Section } from '../../core/report.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { PathSummary } from '../../evaluation/forecast/summary.ts';
import { measuresAt } from '../../market/history.ts';
import { bandColumns, decimalsFor, fanFigure } from './fan.ts';
import { tableByDate, widestBand } from './wording.ts';

export function priceSection(paths: ForecastPaths, { last, steps }: NonNullable<PathSummary['price']>): Section {
  const { history, step, timeline, origin } = paths;
  const spread = steps[0].bands[0].upper - steps[0].bands[0].lower;
  const decimals = history.inPoints ? decimalsFor([spread], 2) : last >= 10 ? 2 : decimalsFor([last], 5);
  const inWords = (price: number) => formatFixed(price, decimals);
  const medians = steps.map(({ median }) => median);
  const items = [...new Set([0, steps.length - 1])].map((index) => ({
    label: `Median for ${timeline.name(origin + index)}`,
    value: inWords(medians[index]),
    detail: widestBand(steps[index], inWords),
  }));
  const fan = fanFigure(timeline, {
    id: 'price-fan',
    title: 'Price, observed and simulated',
    caption: 'The paths include drift, jumps and overnight moves. They say how far the price may go, not which way.',
    label: 'Price',
    past: measuresAt(history, step).close,
    spreads: steps,
  });
  const table = tableByDate(paths, { id: 'price-table', title: 'Price' }, [
    { key: 'median', label: 'Median', decimals, values: Float64Array.from(medians) },
    ...bandColumns(steps, decimals),
  ]);
  const lastPrice = { label: 'Last price', value: inWords(last), detail: timeline.name(origin - 1) };
  return { title: 'Price', blocks: [{ kind: 'facts', items: [lastPrice, ...items] }, fan, table] };
}
