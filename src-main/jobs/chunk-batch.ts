import { within } from '../../src-engine/core/work.ts';
import type { ChunkItem, ProgressRange } from '../../src-engine/core/work.ts';
import type { Failure } from './failure.ts';
import type { Outcome } from './messages.ts';

/** The chunks of one `context.map`, as the pool hands them out and gathers them. */
export class ChunkBatch {
  readonly mapId: number;
  readonly name: string;
  private readonly items: ChunkItem[];
  private readonly span: ProgressRange;
  private readonly outputs: unknown[] = [];
  private readonly fractions: number[];
  private started = 0;
  private ended = 0;
  private firstFailure: { index: number; failure: Failure } | null = null;

  constructor({ mapId, name, items, span }: { mapId: number; name: string; items: ChunkItem[]; span: ProgressRange }) {
    this.mapId = mapId;
    this.name = name;
    this.items = items;
    this.span = span;
    this.fractions = items.map(() => 0);
  }

  get hasWaiting(): boolean {
    return !this.firstFailure && this.started < this.items.length;
  }

  takeNext(): { index: number; item: ChunkItem } {
    const index = this.started++;
    return { index, item: this.items[index] };
  }

  /** Notes one chunk's progress and gives the whole job's. */
  advance(index: number, fraction: number): number {
    this.fractions[index] = fraction;
    return within(this.span, this.fractions.reduce((total, part) => total + part) / this.items.length);
  }

  /** Gives the batch's outcome once nothing runs. The failure is the lowest chunk's, whatever the number of workers. */
  end(index: number, outcome: Outcome): Outcome<unknown[]> | null {
    this.ended++;
    if ('value' in outcome) this.outputs[index] = outcome.value;
    else if (index < (this.firstFailure?.index ?? Infinity)) this.firstFailure = { index, failure: outcome.failure };
    if (this.hasWaiting || this.ended < this.started) return null;
    return this.firstFailure ? { failure: this.firstFailure.failure } : { value: this.outputs };
  }
}
