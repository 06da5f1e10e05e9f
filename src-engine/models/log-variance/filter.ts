import { scratch } from '../../numeric/scratch.ts';
import { calendarEffect } from '../covariates/calendar-terms.ts';
import type { CovariatePlan, Covariates } from '../covariates/covariates.ts';
import { advance, type Dynamics } from './dynamics.ts';

/** How much of an error in log variance the forecasts take up. */
export interface ShockRule {
  /** Errors beyond these are cut back, so that a broken or half-closed day does not drag on. */
  least: number;
  most: number;
  /** Gives rises more weight than falls. */
  tilt: number;
  centre: number;
}

/** One value of every parameter. */
export interface FilterSettings extends Dynamics {
  level: number;
  /** The covariates' coefficients. */
  effects: Float64Array;
}

export function shockOf({ least, most, tilt, centre }: ShockRule, error: number): number {
  const kept = Math.max(least, Math.min(most, error));
  return kept + 0.5 * tilt * kept * kept - centre || 0;
}

/** The forecast of log variance, row by row. */
export class LogVarianceFilter {
  readonly settings: FilterSettings;
  /** The number of rows taken in. */
  length = 0;
  /** What the last row's error added to the process, and its news to the fast and the slow effect. */
  shock = 0;
  fastNews = 0;
  slowNews = 0;
  private readonly plan: CovariatePlan;
  private readonly rule: ShockRule;
  private readonly state: Float64Array;
  private lastBeyond = 0;
  private process = 0;
  private fast = 0;
  private slow = 0;

  constructor(settings: FilterSettings, plan: CovariatePlan, rule: ShockRule) {
    this.settings = settings;
    this.plan = plan;
    this.rule = rule;
    this.state = new Float64Array(settings.decays.length);
  }

  /** The part of the next row's forecast that the covariates do not make. */
  get baseline(): number {
    return this.settings.level + this.process;
  }

  /** Takes in the next row, whose log variance may be NaN, and gives the forecast that it had. */
  update(logValue: number, { kinds, news }: Covariates): number {
    const { settings, plan } = this;
    const row = this.length++;
    const forecast = this.baseline + this.fast + this.slow + calendarEffect(kinds[row], settings.effects);
    const error = logValue - forecast;
    // A second extreme error on the same side is a break in the level, such as the end of a peg, and is taken in full.
    const beyond = Math.max(0, error - this.rule.most) + Math.min(0, error - this.rule.least) || 0;
    this.shock = shockOf(this.rule, error) + (beyond * this.lastBeyond > 0 ? beyond : 0);
    this.lastBeyond = beyond;
    this.process = advance(settings, this.state, this.shock);
    this.fastNews = this.slowNews = 0;
    for (let term = 0, index = plan.calendar.length; term < news.length; term++) {
      this.fastNews += settings.effects[index++] * news[term][row];
      this.slowNews += settings.effects[index++] * news[term][row];
    }
    this.fast = plan.decays[0] * this.fast + this.fastNews;
    this.slow = plan.decays[1] * this.slow + this.slowNews;
    return forecast;
  }

  /** The forecasts for steps of these kinds, if no further shock or news comes. */
  ahead(kinds: Float64Array): Float64Array {
    const { settings, plan } = this;
    const state = this.state.slice();
    const path = scratch(kinds.length);
    let { process, fast, slow } = this;
    for (let step = 0; step < path.length; step++) {
      path[step] = settings.level + process + fast + slow + calendarEffect(kinds[step], settings.effects);
      process = advance(settings, state, 0);
      fast *= plan.decays[0];
      slow *= plan.decays[1];
    }
    return path;
  }
}
