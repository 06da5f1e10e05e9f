/** Picks the day's quotes to analyse from one or several chains. */
import { InputError } from '../../core/errors.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { type ChainSnapshot, contractKey, type OptionChain } from '../../market/chain.ts';
import { closeAtVenue, dateAtVenue, zoneOfVenue } from '../../market/option-hours.ts';
import { parseWrittenMoment, quoteTimeOf } from '../../reading/chain/times.ts';
import { listOf, type Notes, quote } from '../../reading/notes.ts';

/** One day's quotes, with their time settled. */
export type DatedChain = Pick<OptionChain, 'underlying' | 'venue' | 'unit'> & ChainSnapshot & { time: number };

function checkAlike(chains: OptionChain[]): void {
  const names = [...new Set(chains.flatMap(({ underlying }) => underlying || []))];
  if (names.length > 1)
    throw new InputError(`The chains are of different underlyings: ${listOf(names)}.`, 'Use those of one.');
  if (chains.some(({ unit }) => unit !== chains[0].unit))
    throw new InputError('The chains quote in different units.', 'Use one at a time.');
}

/** Calls and puts may come as two data sets. Where both have a contract, the later one's quote is kept. */
function join(earlier: ChainSnapshot, later: ChainSnapshot): ChainSnapshot {
  const replaced = new Set(later.quotes.map(contractKey));
  return {
    time: later.time ?? earlier.time,
    spot: later.spot ?? earlier.spot,
    forwards: [...earlier.forwards, ...later.forwards],
    quotes: [...earlier.quotes.filter((one) => !replaced.has(contractKey(one))), ...later.quotes],
  };
}

/**
 * `asOf` chooses among several days' quotes, and dates or redates those of one day. Without it the last day is taken.
 * `pricesEnd` is the last date of the prices that the chain goes with: the chain is then of that day if it has no date,
 * and later days are passed over.
 */
export function chooseSnapshot(
  chains: OptionChain[],
  asOf: string | undefined,
  notes: Notes,
  pricesEnd?: number,
): DatedChain {
  checkAlike(chains);
  for (const kind of ['assumptions', 'warnings'] as const) {
    for (const sentence of chains.flatMap((chain) => chain[kind])) notes[kind].add(sentence);
  }
  const { venue, unit, underlying } = chains.find((chain) => chain.underlying) ?? chains[0];
  const inWords = (time: number) => formatInstant(time, 'date', zoneOfVenue(venue));
  const moment = asOf === undefined ? undefined : parseWrittenMoment(asOf);
  if (moment === null)
    throw new InputError(
      `The quote date ${quote(asOf ?? '')} is not understood.`,
      'Write it as 2024-01-05, or as 2024-01-05 15:45.',
    );
  const asked = moment && quoteTimeOf(moment, venue);

  const snapshots = chains
    .flatMap((chain) => chain.snapshots)
    .sort((one, other) => (one.time ?? 0) - (other.time ?? 0));
  const days = [...new Set(snapshots.flatMap(({ time }) => (time === null ? [] : inWords(time))))];
  const usualDay = days.findLast((one) => Date.parse(one) <= (pricesEnd ?? Infinity)) ?? days.at(0);
  const day = asked !== undefined && days.length > 1 ? inWords(asked) : usualDay;
  if (day !== undefined && !days.includes(day)) {
    throw new InputError(
      `There are no quotes of ${day}.`,
      `Give a quote date from ${days[0]} to ${days.at(-1)} that has some.`,
    );
  }
  const snapshot = snapshots.filter(({ time }) => time === null || inWords(time) === day).reduce(join);
  if (asked === undefined && days.length > 1)
    notes.assumptions.add(`Of the ${days.length} days that have quotes, ${day} is used.`);

  const isSameDay =
    asked !== undefined && snapshot.time !== null && dateAtVenue(asked, venue) === dateAtVenue(snapshot.time, venue);
  let time = isSameDay && moment?.time === 0 ? snapshot.time : (asked ?? snapshot.time);
  if (time === null && pricesEnd !== undefined) {
    time = closeAtVenue(pricesEnd, venue);
    notes.warnings.add(
      `The chain does not say when it was quoted, so it is taken to be of ${inWords(time)}, when the prices end.`,
    );
  }
  if (time === null)
    throw new InputError(
      'The chain does not say when it was quoted.',
      'Give the quote date ("as of"), such as 2024-01-05.',
    );
  if (day !== undefined && inWords(time) !== day) {
    notes.warnings.add(
      `The chain is dated ${day}, but is analysed as of ${inWords(time)}. If the file is right, every volatility is wrong.`,
    );
  }
  return { ...snapshot, time, venue, unit, underlying };
}
