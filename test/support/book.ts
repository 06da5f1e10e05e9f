import type { DayVariances } from '../../src-engine/evaluation/portfolio/covariance.ts';
import { alignAssets, type AssetDays, type ReturnPanel } from '../../src-engine/evaluation/portfolio/panel.ts';
import { DAY } from '../../src-engine/market/zone.ts';
import { createStream } from '../../src-engine/random/stream.ts';

/** Standard normal returns with one common correlation, an array for each asset. */
export function factorReturns(count: number, days: number, correlation: number, seed: string | number): Float64Array[] {
  const random = createStream(seed, 'returns');
  const market = random.fillNormal(new Float64Array(days));
  return Array.from({ length: count }, () =>
    market.map((move) => Math.sqrt(correlation) * move + Math.sqrt(1 - correlation) * random.normal()),
  );
}

/** An asset whose variance is always 1, so that its shocks are its returns. */
export function assetOf(returns: Float64Array): AssetDays {
  return {
    time: returns.map((_, day) => day * DAY),
    returns,
    gapReturns: returns.map(() => 0),
    level: returns.map(() => 1),
    slowLevel: returns.map(() => 1),
    slots: null,
  };
}

export function panelOf(returns: Float64Array[], isSynchronous = true): ReturnPanel {
  const assets = returns.map(assetOf);
  return alignAssets(assets, assets[0].time, isSynchronous);
}

export function evenDay(count: number): DayVariances {
  return { total: new Float64Array(count).fill(1), shared: new Float64Array(count).fill(1) };
}
