import { defineConfig } from 'vitest/config';

// Before 22.18 Node runs TypeScript only when asked. The environment also reaches the processes that tests start.
if (!process.features.typescript) {
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --experimental-strip-types --disable-warning=ExperimentalWarning`;
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: '100%',
    // Node runs the sources itself: Vite's module runner turns imports into getters, which slows numeric loops.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
