import { expect, test } from 'vitest';
import { createStream } from '../../../src-engine/random/stream.ts';

test.each([
  ['fillNormal', 'normal'],
  ['fillUniform', 'uniform'],
] as const)('%s gives the draws of repeated calls, wherever it starts and ends', (fill, draw) => {
  const [filled, single] = [createStream(1), createStream(1)];
  for (const length of [0, 1, 255, 256, 3, 5000]) {
    expect([...filled[fill](new Float64Array(length))]).toEqual(Array.from({ length }, () => single[draw]()));
  }
});
