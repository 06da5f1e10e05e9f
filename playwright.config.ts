import { defineConfig } from '@playwright/test';

/** The same specs run on both hosts; test/e2e/app.ts starts the one that the project is named after. */
export default defineConfig({
  testDir: 'test/e2e',
  timeout: 180_000,
  expect: { timeout: 60_000 },
  workers: 1,
  forbidOnly: true,
  reporter: 'list',
  projects: [{ name: 'electron' }, { name: 'browser', testIgnore: ['desktop.spec.ts', 'manual.spec.ts'] }],
});
