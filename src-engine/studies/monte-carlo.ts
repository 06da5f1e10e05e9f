import { defineParallelStep, type WorkContext } from '../core/work.ts';
import { mean, sum, variance } from '../numeric/statistics.ts';
import { createStream, type RandomStream } from '../random/stream.ts';
import type { Estimate } from './study.ts';

/** Does the work that a design's replications share, and gives the function that draws one replication's statistics. */
export type Replicator<Design> = (design: Design, random: RandomStream) => () => ArrayLike<number>;

/** Gives `samples[design][statistic][replication]`. */
export type Experiment<Design> = (
  designs: Design[],
  replications: number,
  context: WorkContext,
) => Promise<Float64Array[][]>;

/**
 * A grid of designs, each replicated in batches over the pool. Call it at a module's top level; designs are plain data.
 * A batch of `batchSize` replications should take between some milliseconds and a second.
 */
export function defineExperiment<Design>(
  name: string,
  replicator: Replicator<Design>,
  batchSize = 500,
): Experiment<Design> {
  const chunk = defineParallelStep(name, ({ design, count }: { design: Design; count: number }, context) => {
    const replicate = replicator(design, createStream(context.seed));
    const samples: Float64Array[] = [];
    for (let replication = 0; replication < count; replication++) {
      const statistics = replicate();
      for (let k = 0; k < statistics.length; k++) (samples[k] ??= new Float64Array(count))[replication] = statistics[k];
    }
    return samples;
  });

  return async (designs, replications, context) => {
    const counts = Array.from({ length: Math.ceil(replications / batchSize) }, (_, batch) =>
      Math.min(batchSize, replications - batch * batchSize),
    );
    // Batch by batch, so that cheap and costly designs alternate and progress is even.
    const outputs = await context.map(
      chunk,
      counts.flatMap((count) => designs.map((design) => ({ design, count }))),
    );
    return designs.map((_, design) =>
      outputs[design].map((_, statistic) => {
        const sample = new Float64Array(replications);
        for (let batch = 0; batch < counts.length; batch++) {
          sample.set(outputs[batch * designs.length + design][statistic], batch * batchSize);
        }
        return sample;
      }),
    );
  };
}

export function meanEstimate(sample: Float64Array): Estimate {
  return { value: mean(sample), standardError: Math.sqrt(variance(sample) / sample.length) };
}

/** The root mean square of errors, with its standard error by the delta method. */
export function rootMeanSquareEstimate(errors: Float64Array): Estimate {
  const square = meanEstimate(errors.map((error) => error * error));
  const value = Math.sqrt(square.value);
  return { value, standardError: square.standardError / (2 * value) };
}

/** The share of p-values below `level`. The error is Agresti and Coull's (1998), which is not 0 at a rate of 0 or 1. */
export function rejectionRate(pValues: Float64Array, level: number): Estimate {
  const count = pValues.length;
  const rejections = sum(pValues.map((pValue) => (pValue < level ? 1 : 0)));
  const adjusted = (rejections + 2) / (count + 4);
  return { value: rejections / count, standardError: Math.sqrt((adjusted * (1 - adjusted)) / (count + 4)) };
}
