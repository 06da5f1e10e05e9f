/** The moving, shrunk correlation matrix. Matrices are square and stored by rows. */
import { dot } from '../../numeric/least-squares.ts';
import { mean } from '../../numeric/statistics.ts';
import type { ReturnPanel } from './panel.ts';
import { type Regime, RegimeTracker } from './regime.ts';
import { estimateStandIns, type StandIns } from './stand-ins.ts';

/** Correlations are `loadings × loadings' + residual`, of which the first part is the market's. */
export interface CorrelationState {
  loadings: Float64Array;
  residual: Float64Array;
  regime: Regime;
}

/** Half-lives in days, and shares. Realized correlations are less noisy, so the recent ones then count for more. */
const MEMORIES = [
  { halfLife: 6, share: 0.1, realizedShare: 0.3 },
  { halfLife: 40, share: 0.5, realizedShare: 0.5 },
  { halfLife: 400, share: 0.4, realizedShare: 0.2 },
];
const HALF_LIVES_KEPT = 6;
const CORRELATION_DAYS = 1500;
export const REALIZED_DAYS = HALF_LIVES_KEPT * MEMORIES[1].halfLife;
/** Residual correlations shrink by assets / (assets + days), within these limits. Older days tell little, as correlations move. */
const SHRINKAGE = { mostAssets: 100, mostDays: 1000 };
/** A loading b is taken to have the sampling variance of a correlation on this many days, (1 − b²)² / days. */
const LOADING_DAYS = 80;
const LEAST_RESIDUAL = 1e-4;
const POWER_ITERATIONS = 10;
/** Sums over this many days hold nearly all of a move that reaches one market a day after another. */
const OVERLAP_DAYS = 5;

/** Adds to the lower triangle alone. */
function addSquare(sums: Float64Array, vector: Float64Array, weight: number): void {
  const count = vector.length;
  for (let i = 0; i < count; i++) {
    const scaled = weight * vector[i];
    for (let j = 0, at = i * count; j <= i; j++, at++) sums[at] += scaled * vector[j];
  }
}

function addDiagonal(sums: Float64Array, values: Float64Array, weight: number): void {
  for (let i = 0; i < values.length; i++) sums[i * (values.length + 1)] += weight * values[i];
}

/** Adds a share of the correlations that a lower triangle of second moments implies. */
function addCorrelations(target: Float64Array, sums: Float64Array, count: number, share: number): Float64Array {
  const scales = new Float64Array(count).map((_, i) => (sums[i * (count + 1)] > 0 ? sums[i * (count + 1)] ** -0.5 : 0));
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++)
      target[j * count + i] = target[i * count + j] += share * sums[i * count + j] * scales[i] * scales[j];
    target[i * (count + 1)] += share;
  }
  return target;
}

export function correlationsOf(covariance: Float64Array, count: number): Float64Array {
  return addCorrelations(new Float64Array(count * count), covariance, count, 1);
}

export function multiply(matrix: Float64Array, vector: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (let i = 0; i < vector.length; i++) product[i] = dot(vector, matrix, i * vector.length);
  return product;
}

/**
 * With x from power iteration, Rx / √(x'Rx) leaves a positive semidefinite rest, whether or not x has converged. It is
 * scaled so that n assets with one common correlation ρ get loadings of √ρ, and unrelated ones get none.
 */
function marketLoadings(correlations: Float64Array, start: Float64Array): Float64Array {
  const count = start.length;
  let loadings = start;
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    const product = multiply(correlations, loadings);
    const size = Math.sqrt(dot(loadings, product));
    loadings = product.map((value) => value / size || 0);
  }
  const eigenvalue = dot(loadings, loadings);
  const scale = Math.sqrt(Math.min(1, (Math.max(0, 1 - 1 / eigenvalue) * count) / (count - 1))) || 0;
  return loadings.map((loading) => scale * loading);
}

/** Vasicek (1973): each loading moves towards their mean by the share of their spread that its own noise explains. */
function shrunkLoadings(loadings: Float64Array): Float64Array {
  const centre = mean(loadings);
  const spread = mean(loadings.map((loading) => (loading - centre) ** 2));
  return loadings.map((loading) => {
    const noise = residualVariance(loading) ** 2 / LOADING_DAYS;
    return centre + ((loading - centre) * spread) / (spread + noise);
  });
}

function residualVariance(loading: number): number {
  return Math.max(0, 1 - loading * loading) + LEAST_RESIDUAL;
}

/**
 * A residual correlation r becomes (1 − δ) r + δ r³. Small ones, which are mostly noise, shrink, while two funds on the
 * same index keep theirs. The result is positive semidefinite by Schur's product theorem, and the floor makes it definite.
 */
function shrunkResidual(
  correlations: Float64Array,
  measured: Float64Array,
  loadings: Float64Array,
  shrinkage: number,
): Float64Array {
  const count = loadings.length;
  const inverses = measured.map((loading) => residualVariance(loading) ** -0.5);
  const sizes = loadings.map((loading) => Math.sqrt(residualVariance(loading)));
  const residual = new Float64Array(count * count);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) {
      const rest = (correlations[i * count + j] - measured[i] * measured[j]) * inverses[i] * inverses[j];
      residual[i * count + j] = residual[j * count + i] =
        sizes[i] * sizes[j] * rest * (1 - shrinkage + shrinkage * rest * rest);
    }
    residual[i * (count + 1)] = sizes[i] ** 2;
  }
  return residual;
}

/** Follows a panel from one origin to later ones. An origin is the number of rows known. */
export class CorrelationFilter {
  readonly standIns: StandIns;
  /** Whether most of the last days had aligned intraday bars. */
  isRealized = false;
  private readonly panel: ReturnPanel;
  private readonly firstOrigin: number;
  private readonly count: number;
  private readonly sums: Float64Array[];
  private readonly tracker: RegimeTracker;
  private slotDays = 0;
  private row: number;

  constructor(panel: ReturnPanel, origin: number) {
    this.panel = panel;
    this.firstOrigin = origin;
    this.count = panel.shocks[0].length;
    this.row = Math.max(0, origin - CORRELATION_DAYS);
    this.standIns = estimateStandIns(panel.shocks.slice(this.row, origin), this.count);
    this.tracker = new RegimeTracker(this.standIns.marketWeights);
    this.sums = MEMORIES.map(() => new Float64Array(this.count ** 2));
  }

  /** Later rows get larger weights, which spares the sums their daily decay. */
  private addRow(row: number): void {
    const age = this.firstOrigin - row;
    const day = this.standIns.fill(this.panel.shocks[row]);
    const cut = age <= REALIZED_DAYS ? this.panel.partsOf(row) : null;
    const parts = cut ? cut.parts.map((part) => this.standIns.fill(part).filled) : [day.filled];
    this.tracker.addDay(this.panel.returns[row], this.panel.shocks[row], parts);
    this.slotDays += (Number(cut?.areSlots ?? false) - this.slotDays) / MEMORIES[0].halfLife;
    this.isRealized = this.slotDays > 0.5;
    MEMORIES.forEach(({ halfLife }, memory) => {
      if (age > HALF_LIVES_KEPT * halfLife) return;
      const weight = 0.5 ** (age / halfLife);
      const vectors = memory < MEMORIES.length - 1 ? parts : [day.filled];
      for (const vector of vectors) addSquare(this.sums[memory], vector, weight);
      addDiagonal(this.sums[memory], day.noise, weight);
    });
  }

  stateAt(origin: number): CorrelationState {
    const { count } = this;
    for (; this.row < origin; this.row++) this.addRow(this.row);
    const correlations = new Float64Array(count * count);
    MEMORIES.forEach(({ share, realizedShare }, memory) =>
      addCorrelations(correlations, this.sums[memory], count, this.isRealized ? realizedShare : share),
    );
    const measured = marketLoadings(correlations, this.standIns.marketWeights);
    const loadings = shrunkLoadings(measured);
    const assets = Math.min(count, SHRINKAGE.mostAssets);
    const shrinkage = assets / (assets + Math.min(origin, SHRINKAGE.mostDays));
    return {
      loadings,
      residual: shrunkResidual(correlations, measured, loadings, shrinkage),
      regime: this.tracker.now(),
    };
  }
}

/** The correlations of overlapping weekly sums, which do not depend on the hours at which markets close. */
export function weeklyCorrelations({ shocks }: ReturnPanel, standIns: StandIns): Float64Array {
  const rows = shocks.slice(-CORRELATION_DAYS).map(standIns.fill);
  const count = standIns.marketWeights.length;
  const sums = new Float64Array(count * count);
  rows.forEach(({ filled, noise }, row) => {
    const week = rows.slice(Math.max(0, row + 1 - OVERLAP_DAYS), row + 1);
    const weight = 0.5 ** ((rows.length - row) / MEMORIES[2].halfLife);
    addSquare(
      sums,
      filled.map((_, i) => week.reduce((total, day) => total + day.filled[i], 0)),
      weight,
    );
    addDiagonal(sums, noise, weight * week.length);
  });
  return correlationsOf(sums, count);
}
