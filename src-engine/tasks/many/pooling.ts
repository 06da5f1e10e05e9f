/** What the symbols of a list learn from each other. It is gathered a batch at a time, so its size does not grow with the list. */
import { z } from 'zod';
import { groupsOf } from '../../core/groups.ts';
import { field } from '../../core/options.ts';
import { defineParallelStep, stageOf, type WorkContext } from '../../core/work.ts';
import type { ListPrior } from '../../market/outside/outside.ts';
import {
  addMember,
  addsNothing,
  commonSeriesFor,
  findMarket,
  LEAST_MEMBERS,
  type MarketState,
  memberStateOf,
  withCommonSeries,
} from '../../models/multiscale/common-volatility.ts';
import { evidenceOf, listPriorsFrom, type YearEvidence } from '../../models/multiscale/list-priors.ts';
import type { FitInput, ModelWithData } from '../modelling/fitting.ts';
import { isFailure, mapInBatches, orFailure } from './batches.ts';
import { type Member, prepareMember } from './members.ts';

export const poolField = field(z.boolean().default(true), {
  label: 'Pool the symbols',
  help: "Lets the symbols of a list inform each other, through their common volatility and the list's coefficients.",
  advanced: true,
});

export const listField = field(z.string().trim().min(1).max(200).optional(), {
  label: 'List',
  help: 'A named list of the project. Left out, it is the list of all its symbols.',
  advanced: true,
});

export interface Pool {
  markets: MarketState[];
  /** For each market. */
  priors: ListPrior[][];
}

export const NO_POOL: Pool = { markets: [], priors: [] };

export interface MemberRequest {
  member: Member;
  settings: FitInput;
  pool: Pool;
}

/** So many members of a market show its coefficients as well as all would, since they move together. */
const SAMPLED_MEMBERS = 8;

/** A member's history with all that its list tells it. */
export function preparePooled({ member, settings, pool: { markets, priors } }: MemberRequest): ModelWithData {
  const prepared = prepareMember(member, settings);
  const state =
    markets.length > 0 && prepared.model.takesOutside && memberStateOf(member.dataset.series, prepared.history);
  const common = state && commonSeriesFor(state, markets);
  if (!common) return prepared;
  return {
    ...prepared,
    history: withCommonSeries(prepared.history, { ...common, priors: priors[findMarket(markets, state)] }),
  };
}

/** A symbol that fails here adds nothing, and tells why when its own turn comes. */
async function orNothing<Value extends object>(work: () => Value | null): Promise<Value | null> {
  const outcome = await orFailure('', work);
  return outcome && isFailure(outcome) ? null : outcome;
}

const stateStep = defineParallelStep('member-state', (request: MemberRequest | null) =>
  orNothing(
    () =>
      request && memberStateOf(request.member.dataset.series, prepareMember(request.member, request.settings).history),
  ),
);

const evidenceStep = defineParallelStep('list-evidence', (request: MemberRequest) =>
  orNothing(() => evidenceOf(preparePooled(request).history)),
);

/** The members are taken by their first dates and names, so that neither their order nor their later rows matter. */
export async function gatherPool(given: Member[], asked: FitInput, context: WorkContext): Promise<Pool> {
  if (given.length < LEAST_MEMBERS) return NO_POOL;
  const members = [...given].sort(
    ({ dataset: one }, { dataset: other }) =>
      one.series.time[0] - other.series.time[0] || (one.name < other.name ? -1 : 1),
  );
  // The default model takes every kind of input, and the shortest histories.
  const settings = { ...asked, model: undefined, options: undefined };
  const pool: Pool = { markets: [], priors: [] };
  const places = new Map<Member, number>();
  context.progress(0, "Finding the list's common volatility");
  await mapInBatches(
    stageOf(context, 'states', 0, 0.9),
    stateStep,
    members,
    (batch) =>
      batch.map((member) =>
        addsNothing(pool.markets, member.dataset.series) ? null : { member, settings, pool: NO_POOL },
      ),
    (states, batch) =>
      states.forEach((state, i) => {
        if (!state) return;
        addMember(pool.markets, state);
        places.set(batch[i], findMarket(pool.markets, state));
      }),
  );

  const sampled = [...groupsOf(places.keys(), (member) => places.get(member)).values()].flatMap((group) =>
    group.length >= LEAST_MEMBERS ? group.slice(0, SAMPLED_MEMBERS) : [],
  );
  const evidence = pool.markets.map((): YearEvidence[] => []);
  await mapInBatches(
    stageOf(context, 'evidence', 0.9, 1),
    evidenceStep,
    sampled,
    (batch) => batch.map((member) => ({ member, settings, pool })),
    (years, batch) => years.forEach((ofMember, i) => evidence[places.get(batch[i]) ?? -1]?.push(...(ofMember ?? []))),
  );
  return { ...pool, priors: evidence.map(listPriorsFrom) };
}
