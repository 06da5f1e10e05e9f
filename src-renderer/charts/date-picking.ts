import type { InjectionKey } from 'vue';

/** A view may let the user click a date after the origin in one of its figures. */
export interface DatePicking {
  figureId: string;
  hint: string;
  /** `date` is written as 2026-01-29. */
  pick(date: string): void;
}

export const DATE_PICKING: InjectionKey<DatePicking> = Symbol('date picking');
