import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field, parseOptions } from '../../core/options.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { stageOf } from '../../core/work.ts';
import { inOrder } from '../../evaluation/fields.ts';
import { type LiveTally, tallyOf } from '../../evaluation/watchlist/live-record.ts';
import { type BriefRow, briefRowShape } from '../../evaluation/watchlist/row.ts';
import { findModel, models } from '../../models/registry.ts';
import { median } from '../../numeric/statistics.ts';
import { watchlistExport, watchlistReport } from '../../reports/watchlist/report.ts';
import { fitInput } from '../modelling/fitting.ts';
import { forecastInput } from '../modelling/forecast-input.ts';
import { INFORMING_ROLES } from '../modelling/outside-inputs.ts';
import { settleStep } from '../modelling/suitability.ts';
import type { Task } from '../task.ts';
import { isFailure, mapInBatches, type SymbolFailure } from './batches.ts';
import { membersOf } from './members.ts';
import { gatherPool, listField, NO_POOL, poolField } from './pooling.ts';
import { watchlistStep } from './watchlist-symbol.ts';

const { model, options, ...preparation } = fitInput.omit({ step: true }).shape;

const watchlistInput = z.strictObject({
  list: listField,
  model,
  options,
  horizon: field(z.int().min(1).max(500).default(22), {
    label: 'Horizon',
    help: 'How many days to forecast.',
    unit: 'days',
  }),
  levels: forecastInput.shape.levels,
  pool: poolField,
  refit: field(z.boolean().default(false), {
    label: 'Fit afresh',
    help: 'Fits every symbol again. Otherwise a stored fit serves until it is stale.',
    advanced: true,
  }),
  draws: field(z.int().min(200).max(10_000).default(2000), {
    label: 'Simulated paths',
    help: 'More give smoother bands. The forecast itself does not depend on them.',
    advanced: true,
  }),
  ...preparation,
});

export interface WatchlistSummary {
  /** Null where nothing is kept for the next refresh. */
  list: string | null;
  model: string;
  horizon: number;
  rows: BriefRow[];
  failures: SymbolFailure[];
  /** How the list's stored forecasts of this horizon have covered. */
  record: LiveTally;
}

/** Finding the common volatility takes about this share of a refresh. */
const POOL_SHARE = 0.2;

export const watchlistTask: Task<z.infer<typeof watchlistInput>, WatchlistSummary> = {
  name: 'watchlist',
  label: 'Watchlist',
  view: 'watchlist',
  takesMembers: true,
  takesList: 'refreshes',
  roles: INFORMING_ROLES,
  reportRank: 0,
  command: {
    description: 'Forecast every symbol of some files or of a project, each informed by the others.',
    example: 'watchlist desk.volscope --append today.csv --out watchlist.csv',
    table: 'a row for each symbol',
    modelOptions: 'one',
  },
  input: watchlistInput,
  async run(input, resources, context) {
    const { horizon, draws: drawCount } = input;
    const chosen = findModel(input.model ?? models[0].name);
    parseOptions(chosen.options, input.options ?? {}, `the ${chosen.name} model`);
    const settings = { ...input, step: settleStep([chosen], 'day') };
    const members = membersOf(resources, input.eventKinds);
    const { store } = resources;
    const pool =
      input.pool && chosen.takesOutside
        ? await gatherPool(members, settings, stageOf(context, 'pool', 0, POOL_SHARE))
        : NO_POOL;
    context.progress(POOL_SHARE, 'Forecasting the symbols');
    store?.keepPool(pool);

    const listEnd = median(
      Float64Array.from(members, ({ dataset: { series } }) => series.time[series.time.length - 1]),
    );
    const shared = { settings, pool, horizon, drawCount, listEnd, levels: inOrder(input.levels), seed: context.seed };
    const rows: WatchlistSummary['rows'] = [];
    const failures = (resources.unread ?? []).map(({ symbol, message }) => ({ symbol, message }));
    await mapInBatches(
      stageOf(context, 'symbols', POOL_SHARE, 1),
      watchlistStep,
      members,
      (batch) => {
        const memories = store?.recall(batch.map(({ dataset }) => dataset.name));
        return batch.map((member, i) => ({
          ...shared,
          member,
          open: memories?.[i].open ?? [],
          fit: (!input.refit && memories?.[i].fit) || null,
        }));
      },
      (results) => {
        store?.keep(results);
        for (const result of results) {
          if (isFailure(result)) failures.push({ symbol: result.symbol, message: result.message });
          else rows.push(briefRowShape.parse(result.row));
        }
      },
    );
    if (rows.length === 0)
      throw new InputError(`No symbol could be forecast. The first is ${failures[0].symbol}:`, failures[0].message);

    const forecasts = store?.forecasts(horizon) ?? [];
    const summary = {
      list: store?.name ?? null,
      model: chosen.name,
      horizon,
      rows,
      failures,
      record: tallyOf(forecasts),
    };
    return {
      title: `Watchlist${store ? `: ${store.name}` : ` of ${formatCount(rows.length, 'symbol')}`}`,
      summary,
      report: watchlistReport(rows, failures, forecasts),
      exports: [watchlistExport(rows)],
    };
  },
};
