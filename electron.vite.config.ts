import { resolve } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

const at = (path: string): string => resolve(import.meta.dirname, path);

// A sandboxed preload must be CommonJS. Chunks stay beside the entries, which find the worker and the window from there.
const output = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const;

// Bundled libraries must ship with their notices.
const license = { fileName: 'third-party-licenses.md' };

export default defineConfig({
  main: {
    build: {
      target: 'node18',
      license,
      rolldownOptions: {
        input: {
          electron: at('src-main/hosts/electron/main.ts'),
          cli: at('src-main/hosts/cli/main.ts'),
          worker: at('src-main/jobs/worker.ts'),
        },
        // Over half of the code is comments and spaces, which every command would read and hash. Names stay for stacks,
        // and the notices of libraries are in their own file.
        output: { ...output, comments: false, minify: { mangle: false, compress: false } },
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      rolldownOptions: { input: { preload: at('src-main/hosts/electron/preload.ts') }, output },
    },
  },
  renderer: {
    root: at('src-renderer'),
    plugins: [vue()],
    build: {
      target: 'chrome114',
      minify: true,
      license,
      chunkSizeWarningLimit: 1500,
      rolldownOptions: { input: at('src-renderer/index.html') },
    },
  },
});
