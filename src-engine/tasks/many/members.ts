/** A symbol of a list, with the predictors and events that concern it. */
import { InputError } from '../../core/errors.ts';
import { groupsOf } from '../../core/groups.ts';
import { plainSymbol } from '../../market/events.ts';
import type { MarketHistory } from '../../market/history.ts';
import { attachOutside, type OutsideInputs } from '../../market/outside/attach.ts';
import { matchSymbol, type NamedEvents } from '../../market/outside/schedule.ts';
import { type FitInput, type ModelWithData, prepareModel } from '../modelling/fitting.ts';
import type { DatasetsByRole, SeriesDataset } from '../roles.ts';
import type { TaskResources } from '../task.ts';

export interface Member {
  dataset: SeriesDataset;
  inputs: OutsideInputs;
}

/** Gives the events of a list that concern one symbol, or nothing. A whole market's calendar is too much to send along with each. */
function eventFilter({ name, list }: NamedEvents): (dataset: SeriesDataset) => NamedEvents[] {
  const bySymbol = groupsOf(list.events, ({ symbol }) => plainSymbol(symbol));
  const symbols = new Set([...bySymbol.keys()].filter((symbol) => symbol !== ''));
  return (dataset) => {
    const match = matchSymbol(symbols, dataset);
    const events = [...(bySymbol.get('') ?? []), ...((match && bySymbol.get(match)) || [])];
    return events.length > 0
      ? [{ name, list: { ...list, events: events.sort((one, other) => one.date - other.date) } }]
      : [];
  };
}

/** A symbol's own implied volatility comes before the list's. Predictors and events add up. */
export function memberMaker(shared: DatasetsByRole): (dataset: SeriesDataset, own?: OutsideInputs) => Member {
  const filters = (shared.events ?? []).map(eventFilter);
  const joined = <Named extends { name: string }>(own: Named[] = [], others: Named[] = []) => [
    ...own,
    ...others.filter(({ name }) => !own.some((one) => one.name === name)),
  ];
  return ({ name, series }, own = {}) => ({
    dataset: { name, series },
    inputs: {
      implied: own.implied ?? shared.implied,
      predictor: joined(own.predictor, shared.predictor),
      events: joined<NamedEvents>(
        own.events,
        filters.flatMap((filter) => filter({ name, series })),
      ),
    },
  });
}

export function membersOf(
  { datasets, attachedToMembers, unread = [] }: TaskResources,
  eventKinds: string[] = [],
): Member[] {
  const { member = [], events = [] } = datasets;
  if (member.length === 0) {
    const cause = unread.length > 0 ? ` ${unread[0].symbol}: ${unread[0].message}` : '';
    throw new InputError(`The list has no symbols.${cause}`, 'Import files of prices, or add symbols to the list.');
  }
  const stray = eventKinds.find((kind) => events.length > 0 && !hasKind(events, kind));
  if (stray) throw new InputError(`No event is of the kind "${stray}".`, 'Correct it, or leave the kinds out.');
  const memberOf = memberMaker(datasets);
  return member.map((dataset) => memberOf(dataset, attachedToMembers?.get(dataset.name)));
}

function hasKind(lists: NamedEvents[], word: string): boolean {
  return lists.some(({ list }) => list.events.some(({ kind }) => kind.startsWith(word.trim().toLowerCase())));
}

/** The inputs that can be lined up with a symbol, and why the others cannot. */
function usableInputs({ dataset, inputs }: Member, history: MarketHistory): { inputs: OutsideInputs; notes: string[] } {
  const notes: string[] = [];
  const isUsable = (input: OutsideInputs): boolean => {
    try {
      attachOutside(history, dataset, input);
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.push(`${error.problem} It is left out for this symbol.`);
      return false;
    }
  };
  const implied = inputs.implied?.filter((one) => isUsable({ implied: [one] }));
  const predictor = inputs.predictor?.filter((one) => isUsable({ predictor: [one] }));
  const events = inputs.events?.filter((one) => isUsable({ events: [one] }));
  return { inputs: { implied, predictor, events }, notes };
}

/** As for a symbol alone, except that an input of the list which does not suit this one is left out with a warning. */
export function prepareMember(member: Member, settings: FitInput): ModelWithData {
  const prepare = (inputs: OutsideInputs) => {
    const eventKinds = settings.eventKinds?.filter((kind) => hasKind(inputs.events ?? [], kind));
    return prepareModel(settings, member.dataset, {
      ...inputs,
      ...(eventKinds?.length === 0 ? { events: [] } : { eventKinds }),
    });
  };
  try {
    return prepare(member.inputs);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { inputs, notes } = usableInputs(member, prepare({}).history);
    const prepared = prepare(inputs);
    return { ...prepared, dataWarnings: [...prepared.dataWarnings, ...notes] };
  }
}
