/** Chromium reports each task of a page that takes 50 ms or more. */
export const LONG_TASKS = `{
  let longest = 0;
  const note = (entries) => (longest = Math.max(longest, ...entries.map(({ duration }) => duration)));
  const observer = new PerformanceObserver((list) => note(list.getEntries()));
  observer.observe({ type: 'longtask' });
  globalThis.takeLongestPause = () => [note(observer.takeRecords()), (longest = 0)][0];
  undefined;
}`;
