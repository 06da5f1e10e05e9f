/** What stands in for a shock that is missing: on a holiday, on a report day, or before an asset was listed. */

/** An asset's shock as a multiple of another shock, plus noise of its own. */
interface Link {
  slope: number;
  noiseVariance: number;
}

export interface StandIns {
  /** Each asset's weight in the market's shock, which is the first principal component. Their sum is positive. */
  marketWeights: Float64Array;
  /** The shocks with each missing one replaced by its expected value, and the variance that this leaves out. */
  fill(shocks: Float64Array): { filled: Float64Array; noise: Float64Array };
}

const ITERATIONS = 6;
/** The usual slope on the market counts as this many days of an asset's own. */
const PRIOR_DAYS = 10;
/** An asset that is missing on more than this share of the days is worth a search for its closest peer. */
const MOST_MISSING_WITHOUT_PEER = 0.2;
/** The best of many peers has to beat the market by this many standard errors, as it may have won by chance. */
const PEER_MARGIN = 2.5;
const MOST_PEER_DAYS = 250;

/** The sums over the known assets of weight times shock, and of squared weights. */
function marketSums(shocks: Float64Array, weights: Float64Array): [number, number] {
  let [total, squares] = [0, 0];
  for (let i = 0; i < shocks.length; i++) {
    if (Number.isNaN(shocks[i])) continue;
    total += weights[i] * shocks[i];
    squares += weights[i] * weights[i];
  }
  return [total, squares];
}

/** Power iteration that skips missing values. */
function marketWeightsOf(rows: Float64Array[], count: number): Float64Array {
  let weights = new Float64Array(count).fill(1);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const [products, squares] = [new Float64Array(count), new Float64Array(count)];
    for (const shocks of rows) {
      const [total, size] = marketSums(shocks, weights);
      const market = total / size || 0;
      for (let i = 0; i < count; i++) {
        if (Number.isNaN(shocks[i])) continue;
        products[i] += market * shocks[i];
        squares[i] += market * market;
      }
    }
    weights = products.map((product, i) => product / squares[i] || 0);
  }
  return weights.reduce((total, weight) => total + weight) < 0 ? weights.map((weight) => -weight) : weights;
}

/** Least squares through the origin, over the rows in which both are known. */
function regress(count: number, xAt: (row: number) => number, yAt: (row: number) => number) {
  let [days, xx, xy, yy] = [0, 0, 0, 0];
  for (let row = 0; row < count; row++) {
    const x = xAt(row);
    const y = yAt(row);
    if (!Number.isFinite(x + y)) continue;
    days++;
    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  const linkAt = (slope: number): Link => ({
    slope,
    noiseVariance: Math.max(0, yy - 2 * slope * xy + slope * slope * xx) / days || 0,
  });
  return {
    days,
    slope: xy / xx || 0,
    strength: Math.atanh(Math.min(0.9999, Math.abs(xy) / Math.sqrt(xx * yy) || 0)),
    linkAt,
  };
}

function closestPeer(rows: Float64Array[], asset: number, candidates: number[], marketStrength: number) {
  const known = rows.filter((shocks) => !Number.isNaN(shocks[asset])).slice(-MOST_PEER_DAYS);
  let best: (Link & { peer: number; strength: number }) | undefined;
  for (const peer of candidates) {
    const { days, slope, strength, linkAt } = regress(
      known.length,
      (row) => known[row][peer],
      (row) => known[row][asset],
    );
    const bar = Math.max(best?.strength ?? 0, marketStrength + PEER_MARGIN / Math.sqrt(days - 3));
    if (strength > bar) best = { peer, strength, ...linkAt(slope) };
  }
  return best;
}

/** Each asset is regressed on the market of the others, and one with a short history also on its closest peer. */
export function estimateStandIns(rows: Float64Array[], count: number): StandIns {
  const marketWeights = marketWeightsOf(rows, count);
  const sums = rows.map((shocks) => marketSums(shocks, marketWeights));
  const fits = Array.from(marketWeights, (weight, i) => {
    const othersAt = (row: number) => {
      const squares = sums[row][1] - weight * weight;
      return squares > 1e-9 ? (sums[row][0] - weight * rows[row][i]) / squares : NaN;
    };
    return regress(rows.length, othersAt, (row) => rows[row][i]);
  });
  const usualSlope =
    fits.reduce((total, { slope, days }) => total + slope * days, 0) /
      fits.reduce((total, { days }) => total + days, 0) || 0;
  const links = fits.map(({ days, slope, linkAt }) =>
    days === 0
      ? { slope: usualSlope, noiseVariance: 1 }
      : linkAt((days * slope + PRIOR_DAYS * usualSlope) / (days + PRIOR_DAYS)),
  );
  const isShort = (i: number) => fits[i].days < (1 - MOST_MISSING_WITHOUT_PEER) * rows.length;
  const complete = [...fits.keys()].filter((i) => !isShort(i));
  const peers = fits.map(({ strength }, i) => (isShort(i) ? closestPeer(rows, i, complete, strength) : undefined));
  return {
    marketWeights,
    fill(shocks) {
      const [filled, noise] = [shocks.slice(), new Float64Array(count)];
      const [total, squares] = marketSums(shocks, marketWeights);
      for (let i = 0; squares > 0 && i < count; i++) {
        if (!Number.isNaN(shocks[i])) continue;
        const peer = peers[i];
        const [link, other] =
          peer && !Number.isNaN(shocks[peer.peer]) ? [peer, shocks[peer.peer]] : [links[i], total / squares];
        filled[i] = link.slope * other;
        noise[i] = link.noiseVariance;
      }
      return { filled: squares > 0 ? filled : filled.map((shock) => shock || 0), noise };
    },
  };
}
