import { expect, test, vi } from 'vitest';
import { Pool } from '../../../src-main/jobs/pool.ts';

/** A pool of pretend workers, whose messages the test reads and answers. */
function pretendPool(size: number) {
  const workers = [];
  const pool = new Pool(({ onMessage, onExit }) => {
    const worker = { inbox: [], killed: false, say: onMessage, die: onExit };
    workers.push(worker);
    return { send: (message) => worker.inbox.push(message), kill: () => (worker.killed = true) };
  }, size);
  return { pool, workers };
}

const map = (count: number) => ({
  type: 'map',
  mapId: 7,
  name: 'chunk',
  items: Array.from({ length: count }, (_, input) => ({ input, seed: `s/${input}` })),
  span: { from: 0.5, to: 1 },
});
const chunkEnded = (value: unknown) => ({ type: 'chunk-ended', outcome: { value } });
const chunkFailed = (problem: string) => ({ type: 'chunk-ended', outcome: { failure: { kind: 'fault', problem } } });

test('spreads chunks over no more workers than its size and gathers them in order', async () => {
  const { pool, workers } = pretendPool(2);
  const fractions = [];
  const job = pool.run('listContents', '', { onProgress: (fraction) => fractions.push(fraction) });
  workers[0].say(map(4));
  for (const [worker, value] of [
    [1, 'b'],
    [1, 'c'],
    [1, 'd'],
    [0, 'a'],
  ])
    workers[worker].say(chunkEnded(value));
  expect(workers).toHaveLength(2);
  expect(workers[0].inbox.at(-1)).toEqual({ type: 'mapped', mapId: 7, outcome: { value: ['a', 'b', 'c', 'd'] } });
  expect(fractions).toEqual([0.625, 0.75, 0.875, 1]);
  workers[0].say({ type: 'operation-ended', outcome: { value: 42 } });
  expect(await job).toBe(42);
  expect(workers.some((worker) => worker.killed)).toBe(false);
});

test('reports the failure of the lowest chunk, whichever fails first', () => {
  const { pool, workers } = pretendPool(2);
  void pool.run('listContents', '');
  workers[0].say(map(5));
  workers[1].say(chunkFailed('second'));
  workers[0].say(chunkFailed('first'));
  expect(workers[0].inbox.at(-1).outcome.failure.problem).toBe('first');
});

test('answers a query while every worker computes', async () => {
  const { pool, workers } = pretendPool(2);
  void pool.run('listContents', '');
  workers[0].say(map(9));
  const query = pool.query('listContents', '');
  workers[2].say({ type: 'operation-ended', outcome: { value: 'contents' } });
  expect(await query).toBe('contents');
});

test("cancelling kills the job's workers and no others", async () => {
  const { pool, workers } = pretendPool(3);
  const controller = new AbortController();
  void pool.run('listContents', '');
  const job = pool.run('listContents', '', { signal: controller.signal });
  workers[1].say(map(4));
  controller.abort();
  await expect(job).rejects.toThrow('cancelled');
  expect(workers.map((worker) => worker.killed)).toEqual([false, true, true]);
});

test('a worker that dies fails its job with a message and is replaced', async () => {
  const { pool, workers } = pretendPool(2);
  const job = pool.run('listContents', '');
  workers[0].say(map(4));
  workers[1].die('SIGKILL');
  await expect(job).rejects.toThrow(/worker process stopped \(SIGKILL\)/);
  void pool.run('listContents', '');
  expect(workers[2].inbox).toMatchObject([{ type: 'operation' }]);
});

test('a worker that cannot be started or written to fails its job, not the program', async () => {
  let leader;
  const pool = new Pool((listeners) => {
    if (leader) throw new Error('spawn ENOMEM');
    leader = listeners;
    return { send() {}, kill() {} };
  }, 2);
  const job = pool.run('listContents', '');
  leader.onMessage(map(4));
  await expect(job).rejects.toThrow(/ENOMEM.*could not start/);

  const mute = new Pool(() => ({ kill() {} }));
  await expect(mute.query('listContents', '')).rejects.toThrow(/worker process stopped/);
});

test('all idle workers but one are ended after a while', async () => {
  vi.useFakeTimers();
  const { pool, workers } = pretendPool(3);
  const jobs = [1, 2, 3].map(() => pool.run('listContents', ''));
  for (const worker of workers) worker.say({ type: 'operation-ended', outcome: { value: 1 } });
  vi.advanceTimersByTime(60_000);
  vi.useRealTimers();
  await Promise.all(jobs);
  expect(workers.map((worker) => worker.killed)).toEqual([false, true, true]);
});
