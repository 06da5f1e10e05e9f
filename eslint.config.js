import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Each engine layer may import only those before it.
const engineLayers = ['core', 'numeric', 'random', 'market', 'processes', 'models', 'evaluation', 'studies', 'tasks'];

const folders = (...names) => `^(\\.\\./)+([\\w-]+/)*(${names.join('|')})/`;
const forbid = (...patterns) => ({ '@typescript-eslint/no-restricted-imports': ['error', { patterns }] });

const pureEngine = {
  regex: `^(node:|electron$|better-sqlite3$|vue$)|${folders('src-main', 'src-renderer')}`,
  message: 'The engine is pure TypeScript: no Node, Electron, SQLite or window.',
};
const noElectron = { regex: '^electron$', message: 'Only src-main/hosts/electron knows Electron.' };
const noSqlite = { regex: '^better-sqlite3$', message: 'SQL lives in src-main/project.' };
const noRenderer = { regex: folders('src-renderer'), message: 'The main process never imports the window.' };
const above = (...names) => ({ regex: folders(...names), message: 'Imports point hosts -> api -> jobs -> project.' });

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/essential'],
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  { ignores: ['src-engine/**', 'src-renderer/**'], languageOptions: { globals: globals.node } },
  { rules: { eqeqeq: 'error', 'vue/no-v-html': 'error' } },
  { files: ['src-*/**/*.ts'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  {
    files: ['src-engine/**'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document', 'performance', 'console', 'crypto'],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Take a RandomStream as an argument.' },
        { object: 'Date', property: 'now', message: 'The engine has no clock.' },
      ],
    },
  },
  ...engineLayers.map((layer, index) => {
    const later = engineLayers.slice(index + 1);
    const order = { regex: folders(...later), message: `Engine layers, lowest first: ${engineLayers.join(', ')}.` };
    return { files: [`src-engine/${layer}/**`], rules: later.length ? forbid(pureEngine, order) : forbid(pureEngine) };
  }),
  { files: ['src-main/project/**'], rules: forbid(noElectron, noRenderer, above('jobs', 'api', 'hosts')) },
  { files: ['src-main/jobs/**'], rules: forbid(noElectron, noSqlite, noRenderer, above('api', 'hosts')) },
  { files: ['src-main/api/**'], rules: forbid(noElectron, noSqlite, noRenderer, above('hosts')) },
  { files: ['src-main/hosts/**'], rules: forbid(noElectron, noSqlite, noRenderer) },
  { files: ['src-main/hosts/electron/**'], rules: forbid(noSqlite, noRenderer) },
  {
    files: ['src-renderer/**'],
    languageOptions: { globals: globals.browser },
    rules: forbid(
      { regex: '^(node:|electron$|better-sqlite3$)', message: 'The window is sandboxed.' },
      {
        regex: '^(\\.\\./)+(src-main/(?!api/contract\\.ts$)|src-engine/(?!core/presentation/))',
        allowTypeImports: true,
        message: 'The window imports the contract, types and core/presentation only.',
      },
    ),
  },
);
