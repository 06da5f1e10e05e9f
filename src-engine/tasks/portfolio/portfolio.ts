import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { groupsOf } from '../../core/groups.ts';
import { field, parseOptions } from '../../core/options.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { stageOf } from '../../core/work.ts';
import { confidenceLevels, inOrder, riskLevelsField } from '../../evaluation/fields.ts';
import type { Book } from '../../evaluation/portfolio/book.ts';
import { calendarOf, unionOfDates } from '../../evaluation/portfolio/calendar.ts';
import { forecastBook } from '../../evaluation/portfolio/forecast.ts';
import { alignAssets } from '../../evaluation/portfolio/panel.ts';
import { type BookSummary, summariseBook } from '../../evaluation/portfolio/summary.ts';
import { scaleOf } from '../../evaluation/scale.ts';
import { DAY } from '../../market/zone.ts';
import { findModel, models } from '../../models/registry.ts';
import { createStream } from '../../random/stream.ts';
import { listOf } from '../../reading/notes.ts';
import { covarianceExport } from '../../reports/portfolio/correlations.ts';
import {
  gatherNotes,
  notesSections,
  noteWarnings,
  type SymbolNote,
  uncoveredWarnings,
} from '../../reports/portfolio/positions.ts';
import { type BeforeTrade, portfolioReport } from '../../reports/portfolio/report.ts';
import { mapInBatches, type SymbolFailure } from '../many/batches.ts';
import { fitInput } from '../modelling/fitting.ts';
import { forecastInput } from '../modelling/forecast-input.ts';
import { settleStep } from '../modelling/suitability.ts';
import type { Task } from '../task.ts';
import { BOOK_ROLES, bookFields, holdingsOf, keepSucceeded, poolFor, withTrade } from './holdings.ts';
import { LONGEST_LAG, type PositionForecast, positionStep } from './position-step.ts';

const portfolioInput = z.strictObject({
  horizon: field(z.int().min(1).max(260).default(22), {
    label: 'Horizon',
    help: 'How many days to forecast.',
    unit: 'days',
  }),
  ...bookFields,
  trade: field(z.string().max(2000).optional(), {
    label: 'Trade',
    help: 'Money to move between cash and symbols first, such as "AAPL -5000, MSFT 3k". The figures without it are given beside.',
    advanced: true,
  }),
  levels: forecastInput.shape.levels,
  riskLevels: riskLevelsField,
  draws: field(z.int().min(200).max(200_000).optional(), {
    label: 'Simulated paths',
    help: 'More give smoother bands and tails. Left out, 10,000, or down to 2,000 for a large book.',
    advanced: true,
  }),
  ...fitInput.omit({ step: true }).shape,
});

export interface PortfolioSummary extends BookSummary {
  model: string;
  /** Null without a trade. */
  beforeTrade: BeforeTrade | null;
  notes: SymbolNote[];
  warnings: string[];
}

const DRAWS = { least: 2000, most: 10_000 };
/** Positions × days × paths: as many as take a few seconds, and as many as fill 400 MB. */
const VALUES = { usual: 4_400_000, most: 100_000_000 };
/** Positions are handed out in groups, where that still leaves enough chunks to share among the workers. */
const LARGEST_GROUP = 3;
const LEAST_GROUPS = 24;
/** With fewer days, correlations and tails owe much to assumptions. */
const SHORT_HISTORY = 120;

function drawCountOf(assetCount: number, horizon: number, asked: number | undefined): number {
  // The book's own paths take as much room as those of about a dozen positions.
  const most = Math.floor(VALUES.most / ((assetCount + 12) * horizon));
  const usual = Math.max(DRAWS.least, Math.min(DRAWS.most, Math.floor(VALUES.usual / (assetCount * horizon))));
  if (asked === undefined || asked <= most) return asked ?? Math.min(most, usual);
  throw new InputError(
    `${asked} paths of this book would take too much memory.`,
    `Ask for at most ${most} paths, or fewer days.`,
  );
}

function historyWarnings(positions: PositionForecast[], bookEnd: number): string[] {
  const symbolsWhere = (test: (time: Float64Array) => boolean) =>
    positions.flatMap(({ symbol, days }) => (test(days.time) ? symbol : []));
  const stale = symbolsWhere((time) => Math.abs(time[time.length - 1] - bookEnd) > LONGEST_LAG);
  const short = positions.length > 1 ? symbolsWhere(({ length }) => length < SHORT_HISTORY) : [];
  return [
    stale.length > 0 &&
      `The book's data end on ${formatInstant(bookEnd, 'date')}, and those of ${listOf(stale)} on other dates. Each is forecast from its own last day: append newer prices.`,
    short.length > 0 &&
      `There are fewer than ${SHORT_HISTORY} days of ${listOf(short)}, so correlations and joint tails are imprecise there.`,
  ].filter((warning) => warning !== false);
}

export const portfolioTask: Task<z.infer<typeof portfolioInput>, PortfolioSummary> = {
  name: 'portfolio',
  label: 'Portfolio',
  view: 'portfolio',
  takesMembers: true,
  takesList: 'reads',
  roles: BOOK_ROLES,
  reportRank: 0,
  command: {
    description: 'Forecast the volatility, value at risk and expected shortfall of a book of positions.',
    example: 'portfolio stocks.csv --positions book.csv --horizon 10 --out covariance.csv',
    table: 'the covariance matrix',
    modelOptions: 'one',
  },
  input: portfolioInput,
  async run(input, resources, context) {
    const { horizon } = input;
    const chosen = findModel(input.model ?? models[0].name);
    parseOptions(chosen.options, input.options ?? {}, `the ${chosen.name} model`);
    const settings = { ...input, step: settleStep([chosen], 'day') };
    const memory = resources.listMemory?.();
    const wanted = holdingsOf(input, resources, memory?.shared);
    const drawCount = drawCountOf(wanted.members.length, horizon, input.draws);
    const isPooled = input.pool && chosen.takesOutside === true;
    const pool =
      (isPooled && memory?.pool) || (await poolFor(wanted, isPooled, settings, stageOf(context, 'pool', 0, 0.1)));

    const wantedSeries = wanted.members.map(({ dataset }) => dataset.series);
    const { market, leaders } = calendarOf(wanted.book.exposures, wantedSeries);
    const bookEnd = DAY * Math.floor(Math.max(...leaders.map((i) => wantedSeries[i].time.at(-1) ?? 0)) / DAY);
    const shared = {
      settings,
      pool,
      market,
      bookEnd,
      horizon,
      drawCount,
      isAlone: wantedSeries.length === 1,
      seed: context.seed,
    };
    const outcomes: (PositionForecast | SymbolFailure)[] = [];
    const sizes = wanted.book.exposures.map(({ value }) => Math.abs(value));
    const gross = sizes.reduce((total, size) => total + size);
    const groupSize = Math.min(LARGEST_GROUP, Math.ceil(sizes.length / LEAST_GROUPS));
    const ownPart = (i: number) => {
      const member = wanted.members[i];
      return { member, share: sizes[i] / gross, fit: (input.pool && memory?.fitOf(member.dataset.name)) || null };
    };
    await mapInBatches(
      stageOf(context, 'positions', 0.1, 0.9),
      positionStep,
      [...groupsOf(sizes.keys(), (i) => Math.floor(i / groupSize)).values()],
      (batch) => batch.map((group) => ({ ...shared, positions: group.map(ownPart) })),
      (results) => outcomes.push(...results.flat()),
    );
    const { holdings, values: positions } = keepSucceeded(wanted, outcomes);
    const { book, members, traded } = holdings;

    context.progress(0.9, 'Simulating the book');
    const calendar = calendarOf(
      book.exposures,
      members.map(({ dataset }) => dataset.series),
    );
    const dates = unionOfDates(calendar.leaders.map((i) => positions[i].days.time));
    const panel = alignAssets(
      positions.map(({ days }) => days),
      dates,
      calendar.isSynchronous,
    );
    const request = {
      calendar,
      panel,
      drawCount,
      outlooks: positions.map(({ outlook }) => outlook),
      riskLevels: confidenceLevels(input.riskLevels),
    };
    const forecastOf = (held: Book) =>
      forecastBook({ ...request, book: held, random: createStream(context.seed, 'book') });
    const before = traded.size > 0 ? forecastOf(withTrade(book, traded, -1)) : null;
    const beforeTrade = before && {
      volatility: scaleOf('volatility', calendar).show(before.paths.average.mean),
      risk: before.risk,
    };
    const forecast = forecastOf(book);
    const summary = summariseBook(
      book,
      forecast,
      panel,
      positions.map(({ events }) => events),
      inOrder(input.levels),
    );

    const notes = gatherNotes(positions);
    const warnings = [
      ...uncoveredWarnings(book.uncovered),
      ...book.warnings,
      ...historyWarnings(positions, dates[dates.length - 1]),
      ...(calendar.isSynchronous
        ? []
        : [
            "The markets close at different hours. Volatility, the covariance matrix and one-day losses are for each market's own close. Only value at risk and expected shortfall over more days allow for moves that arrive a day late.",
          ]),
      ...(calendar.isSynchronous || book.currency !== null
        ? []
        : ['No position names its currency, so all prices count as being in the same one.']),
      ...noteWarnings(notes),
    ];
    const { headline, sections } = portfolioReport(summary, forecast, beforeTrade);
    return {
      title: `Portfolio ${holdings.name}`,
      summary: { model: chosen.name, ...summary, beforeTrade, notes, warnings },
      report: { headline, warnings, sections: [...sections, ...notesSections(notes, book.uncovered)] },
      exports: [covarianceExport(summary, forecast.covariance)],
    };
  },
};
