import { expect, test } from 'vitest';
import { nestedBands } from '../../../src-engine/evaluation/nested-bands.ts';
import { hpdInterval } from '../../../src-engine/numeric/hpd.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

const LEVELS = [25, 50, 75, 85, 90, 90.5, 95];

test('bands are nested and hold their draws, even where the shortest ones cross', () => {
  const random = createStream('two modes');
  let moved = 0;
  for (let sample = 0; sample < 200; sample++) {
    const ascending = new Float64Array(199)
      .map(() => (random.uniform() < 0.4 ? 0.5 * random.normal() : 6 + random.normal()))
      .sort();
    const bands = nestedBands(ascending, LEVELS);
    const ends = [...bands.map(({ lower }) => lower).reverse(), ...bands.map(({ upper }) => upper)];
    expect(ends).toEqual([...ends].sort((a, b) => a - b));
    expect(bands.map(({ lower, upper }) => ascending.indexOf(upper) - ascending.indexOf(lower))).toEqual(
      LEVELS.map((level) => 2 * level),
    );
    moved += Number(bands.some(({ lower }, i) => lower !== hpdInterval(ascending, LEVELS[i] / 100).lower));
  }
  expect(moved).toBeGreaterThan(20);
});

test('draws that are all the same give bands of no width', () => {
  expect(nestedBands(new Float64Array(100).fill(3), [50, 90])).toEqual(Array(2).fill({ lower: 3, upper: 3 }));
});
