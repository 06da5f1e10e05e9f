import { formatHours, MINUTES_PER_DAY, parseHours } from '../../market/hours.ts';
import type { Session } from '../../market/series.ts';
import { isZone } from '../../market/zone.ts';
import type { Evidence, Schedule } from './exchanges.ts';
import { type Cover, coveredMinutes, type Profile, wrapMinute } from './profile.ts';

const SHORTEST_BREAK = 30;

// One zone for each way of changing the clocks.
const ZONES = ['UTC', 'America/New_York', 'Europe/Berlin', 'Australia/Sydney'];

/** The stretches of the day that usually have rows, in order from the end of the longest pause. */
function sessionsOf(profile: Profile, cover: Cover): Session[] {
  const covered = coveredMinutes(profile, cover, 0.4);
  const minutes = covered.flatMap((isCovered, minute) => (isCovered ? minute : []));
  const pauses = minutes.map((minute, index) => wrapMinute(minute - (minutes.at(index - 1) ?? 0) - 1));
  const first = pauses.indexOf(Math.max(...pauses));
  const sessions: Session[] = [];
  for (let step = 0; step < minutes.length; step++) {
    const index = (first + step) % minutes.length;
    if (step === 0 || pauses[index] >= SHORTEST_BREAK) sessions.push({ open: minutes[index], close: 0 });
    sessions[sessions.length - 1].close = minutes[index] + 1;
  }
  // A stub bar at the close, or a first trade a little after the open, leaves an edge a minute or two off the round
  // time.
  const round = (minute: number) => 5 * Math.round(minute / 5);
  const rounded = sessions.map(({ open, close }) => ({ open: round(open) % MINUTES_PER_DAY, close: round(close) }));
  const lasting = rounded.filter(({ open, close }) => wrapMinute(close - open) >= 15);
  return lasting.length > 0 ? parseHours(formatHours(lasting)) : [{ open: 0, close: MINUTES_PER_DAY }];
}

/** Hours are usually set on the hour or the half hour, which tells at which end the rows are stamped. */
function roundness(profile: Profile, cover: Cover): number {
  const covered = coveredMinutes(profile, cover, 0.4);
  const edges = covered.flatMap((isCovered, minute) => (isCovered === covered[wrapMinute(minute - 1)] ? [] : minute));
  const score = edges.flatMap((minute) => [60, 30, 15].filter((unit) => minute % unit === 0)).length;
  return score + (cover.stamp === 'start' ? 0.5 : 0);
}

/** For a market that is no known exchange: the hours that its rows show, on the clock on which they are steadiest. */
export function observedHours(evidence: Evidence): Schedule {
  const pairs = ZONES.map((zone) => ({ zone: evidence.zone ?? zone, fileZone: evidence.fileZone ?? 'UTC' }));
  if (evidence.zone && !evidence.fileZone) pairs.unshift({ zone: evidence.zone, fileZone: evidence.zone });
  if (!evidence.zone && evidence.fileZone && isZone(evidence.fileZone))
    pairs.unshift({ zone: evidence.fileZone, fileZone: evidence.fileZone });
  const steadiness = ({ zone, fileZone }: (typeof pairs)[number]) =>
    evidence.profile(fileZone, zone).days.reduce((total, count) => total + count * count, 0);
  const { zone, fileZone } = pairs.reduce((best, pair) => (steadiness(pair) > 1.02 * steadiness(best) ? pair : best));
  const profile = evidence.profile(fileZone, zone);
  const cover = evidence.covers.reduce((a, b) => (roundness(profile, b) > roundness(profile, a) ? b : a));
  const reason = 'as the rows show; they match no exchange that is known here';
  return { zone, fileZone, sessions: sessionsOf(profile, cover), stamp: cover.stamp, reason, recognised: false };
}
