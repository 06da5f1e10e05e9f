import type { InjectionKey } from 'vue';
import type { Figure } from '../../src-engine/core/report.ts';

/** A view provides this to hear of clicks on the charts within it. `index` is the nearest point of the figure. */
export const PICK_POINT: InjectionKey<(figure: Figure, index: number) => void> = Symbol('pick a point');
