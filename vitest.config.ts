import { defineConfig } from 'vitest/config';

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
