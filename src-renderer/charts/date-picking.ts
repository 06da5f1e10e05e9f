import type { InjectionKey } from 'vue';

/** A view may let the user click a date in some of its figures: one after the origin, if a figure marks that. */
export interface DatePicking {
  figureIds: string[];
  hint: string;
  /** `date` is written as 2026-01-29, or is the row's number where the data have no dates. */
  pick(date: string): void;
}

export const DATE_PICKING: InjectionKey<DatePicking> = Symbol('date picking');
