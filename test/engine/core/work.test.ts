import { expect, test } from 'vitest';
import { createContext, defineParallelStep, runInTurn, stageOf } from '../../../src-engine/core/work.ts';

const echo = defineParallelStep('echo-seed', (input: number, { seed }) => `${input} ${seed}`);

test("a chunk's seed names its stage and place, and stages share out the progress", async () => {
  const [fractions, spans] = [[], []];
  const root = createContext(
    '7',
    (fraction) => fractions.push(fraction),
    (chunk, items, progress, span) => (spans.push(span), runInTurn(chunk, items, progress, span)),
  );
  const stage = stageOf(stageOf(root, 'fit', 0.5, 1), 'chains', 0, 0.5);
  expect(await stage.map(echo, [5, 6])).toEqual(['5 7/fit/chains/echo-seed/0', '6 7/fit/chains/echo-seed/1']);
  expect(fractions).toEqual([0.625, 0.75]);
  expect(spans).toEqual([{ from: 0.5, to: 0.75 }]);
});
