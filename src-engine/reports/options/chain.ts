/** A chain by itself: what was read, and its term structure. */
import { groupsOf } from '../../core/groups.ts';
import type { Facts, Figure, Note, Section, Table } from '../../core/report.ts';
import { AS_INTEGER, columnsOver } from '../../core/table-columns.ts';
import { dateInWords, formatInstant } from '../../core/wording/instants.ts';
import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { ChainAnalysis, ExpiryAnalysis } from '../../evaluation/options/chain-analysis.ts';
import { lacksWings } from '../../evaluation/options/doubts.ts';
import { discountOf } from '../../evaluation/options/forwards.ts';
import type { LeftOut } from '../../evaluation/options/screening.ts';
import { annualised } from '../../evaluation/options/thirty-day.ts';
import type { OptionChain } from '../../market/chain.ts';
import { zoneOfVenue } from '../../market/option-hours.ts';

export const AS_VOLATILITY = { format: 'percent', decimals: 2 } as const;

const REASONS: Record<keyof LeftOut, string> = {
  expired: 'expired',
  adjusted: 'on adjusted contracts',
  duplicate: 'in a second series of the same date',
  empty: 'without a bid or an ask',
  crossed: 'crossed',
  arbitrage: 'open to arbitrage',
  thin: 'of expiries with nothing near the money',
};
const SPOT_SOURCES = { given: 'as given', file: 'from the file', parity: 'from put-call parity' };
const EXERCISE_NOTES = {
  european: 'The options are treated as European.',
  american:
    "The options are treated as American: the worth of early exercise, by Barone-Adesi and Whaley's approximation, is taken off each quote before parity and Black's formula are applied.",
};

export const inPercent = (value: number, decimals = 1): string => `${formatFixed(value, decimals)}%`;
export const inMoney = (value: number): string => (value < 10 ? formatNumber(value) : formatFixed(value, 2));

/** The preview of an import. */
export function chainSection({ underlying, venue, snapshots }: OptionChain): Section {
  const { time, spot, quotes } = snapshots[snapshots.length - 1];
  const expiries = [...groupsOf(quotes, ({ expiry }) => expiry)].sort(([one], [other]) => one - other);
  const { number } = columnsOver(expiries.map(([, same]) => same));
  const zone = zoneOfVenue(venue);
  const facts: Facts = {
    kind: 'facts',
    items: [
      { label: 'Underlying', value: underlying || 'Not named' },
      time === null
        ? { label: 'Quoted', value: 'Not given', detail: 'you will be asked' }
        : {
            label: 'Quoted',
            value: formatInstant(time, 'dateTime', zone),
            detail: snapshots.length > 1 ? `the last of ${snapshots.length} days` : zone,
          },
      spot === null
        ? { label: 'Spot', value: 'Not given', detail: 'it follows from parity' }
        : { label: 'Spot', value: inMoney(spot) },
    ],
  };
  const table: Table = {
    kind: 'table',
    id: 'chain-expiries',
    title: 'Options by expiry',
    columns: [
      number('expiry', 'Expiry', ([{ expiry }]) => expiry, { format: 'date' }),
      number('calls', 'Calls', (same) => same.filter(({ type }) => type === 'call').length, AS_INTEGER),
      number('puts', 'Puts', (same) => same.filter(({ type }) => type === 'put').length, AS_INTEGER),
      number(
        'quoted',
        'With bid and ask',
        (same) => same.filter(({ bid, ask }) => bid > 0 && ask > 0).length,
        AS_INTEGER,
      ),
      number('lowest', 'Lowest strike', (same) =>
        same.reduce((least, { strike }) => Math.min(least, strike), Infinity),
      ),
      number('highest', 'Highest strike', (same) => same.reduce((most, { strike }) => Math.max(most, strike), 0)),
    ],
  };
  return { title: 'Option chain', blocks: [facts, table] };
}

export function chainHeadline({ underlying, date, thirtyDay, expiries: [first] }: ChainAnalysis): string {
  const subject = `On ${dateInWords(date)}, ${underlying || 'the'} options implied`;
  if (thirtyDay.modelFree > 0) {
    return `${subject} ${inPercent(thirtyDay.modelFree, 2)} volatility over 30 days by the VIX's method, and ${inPercent(thirtyDay.atTheMoney, 2)} at the money.`;
  }
  return `${subject} ${inPercent(annualised(first.atTheMoney, first.days), 2)} volatility at the money to ${dateInWords(first.date)}.`;
}

export function quotesNote({ leftOut, exercise }: ChainAnalysis): Note {
  const counts = Object.entries(REASONS).flatMap(([reason, words]) => {
    const count = leftOut[reason as keyof LeftOut];
    return count > 0 ? `${formatFixed(count)} ${words}` : [];
  });
  return {
    kind: 'note',
    text: `${counts.length > 0 ? `Quotes left out: ${counts.join(', ')}.` : 'No quote was left out.'} ${EXERCISE_NOTES[exercise]}`,
  };
}

function chainFacts({ time, venue, spot, spotFrom, thirtyDay, expiries, quotes }: ChainAnalysis): Facts {
  const used = expiries.reduce((total, expiry) => total + expiry.quotes, 0);
  const zone = zoneOfVenue(venue);
  const month = (label: string, value: number, detail: string) =>
    value > 0 ? [{ label, value: inPercent(value, 2), detail }] : [];
  return {
    kind: 'facts',
    items: [
      ...month(
        '30 days, model-free',
        thirtyDay.modelFree,
        `from ${thirtyDay.terms.map(({ date }) => dateInWords(date, false)).join(' and ')}`,
      ),
      ...month('30 days, at the money', thirtyDay.atTheMoney, 'strike at the forward'),
      { label: 'Spot', value: inMoney(spot), detail: SPOT_SOURCES[spotFrom] },
      { label: 'Quoted', value: formatInstant(time, 'dateTime', zone), detail: zone },
      {
        label: 'Quotes used',
        value: formatFixed(used),
        detail: `of ${formatFixed(quotes)}, in ${formatCount(expiries.length, 'expiry', 'expiries')}`,
      },
    ],
  };
}

export function expiriesTable(expiries: ExpiryAnalysis[]): Table {
  const { text, number } = columnsOver(expiries);
  const markedRows = expiries.flatMap((expiry, row) => (lacksWings(expiry) ? row : []));
  const marks = markedRows.length > 0 ? ' Where the strikes stop too soon, the model-free value is too low.' : '';
  return {
    kind: 'table',
    id: 'expiries',
    title: 'Implied volatility by expiry',
    caption: `Volatilities are annualised over calendar days, as the market quotes them.${marks}`,
    columns: [
      number('expiry', 'Expiry', ({ date }) => date, { format: 'date' }),
      number('days', 'Days', ({ days }) => days, { decimals: 1 }),
      number('forward', 'Forward', ({ forward }) => forward, expiries[0].forward < 10 ? {} : { decimals: 2 }),
      number('at_the_money', 'At the money', ({ atTheMoney, days }) => annualised(atTheMoney, days), AS_VOLATILITY),
      number('model_free', 'Model-free', ({ modelFree, days }) => annualised(modelFree, days), AS_VOLATILITY),
      number('discount', 'Discount', discountOf, { decimals: 4 }),
      number('rate', 'Rate', ({ rate }) => 100 * rate, AS_VOLATILITY),
      number('quotes', 'Quotes', ({ quotes }) => quotes, AS_INTEGER),
      text('remark', 'Remark', (expiry) =>
        [expiry.atOpen && 'settles at the open', lacksWings(expiry) && 'strikes stop too soon']
          .filter(Boolean)
          .join('; '),
      ),
    ],
  };
}

function termFigure(expiries: ExpiryAnalysis[]): Figure {
  const column = (valueOf: (expiry: ExpiryAnalysis) => number) => Float64Array.from(expiries, valueOf);
  const days = column((expiry) => expiry.days);
  return {
    kind: 'figure',
    id: 'implied-terms',
    title: 'Term structure',
    caption: 'The model-free value takes in the dear options far from the money, so it usually lies above the other.',
    x: {
      scale: days[days.length - 1] > 30 * days[0] ? 'log' : 'linear',
      label: 'Calendar days to expiry',
      values: days,
    },
    panels: [
      {
        label: 'Implied volatility (% a year)',
        series: [
          {
            mark: 'line',
            name: 'At the money',
            tone: 'reference',
            values: column((one) => annualised(one.atTheMoney, one.days)),
          },
          {
            mark: 'points',
            name: 'Model-free',
            tone: 'alert',
            values: column((one) => annualised(one.modelFree, one.days)),
          },
        ],
      },
    ],
  };
}

export function termSection(analysis: ChainAnalysis): Section {
  const { expiries } = analysis;
  const figures = expiries.length > 1 ? [termFigure(expiries)] : [];
  return {
    title: 'Term structure',
    blocks: [chainFacts(analysis), ...figures, expiriesTable(expiries), quotesNote(analysis)],
  };
}
