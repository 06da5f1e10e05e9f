import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Each engine layer may import only those before it. `presentation` stands apart and imports `core` alone.
const engineLayers = [
  'core',
  'numeric',
  'random',
  'market',
  'reading',
  'processes',
  'models',
  'evaluation',
  'studies',
  'reports',
  'tasks',
];
const numbersOnly = ['numeric', 'random', 'market', 'reading', 'evaluation'];

const folders = (...names) => `^(\\.\\./)+([\\w-]+/)*(${names.join('|')})/`;
const forbid = (...patterns) => ({ '@typescript-eslint/no-restricted-imports': ['error', { patterns }] });

const pureEngine = {
  regex: `^(node:|electron$|better-sqlite3$|vue$)|${folders('src-main', 'src-renderer')}`,
  message: 'The engine is pure TypeScript: no Node, Electron, SQLite or window.',
};
const noReports = {
  regex: 'core/report\\.ts$',
  message: 'This layer gives numbers. Tables and figures go in reports/.',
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
  {
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'ObjectExpression > SpreadElement > ObjectExpression, ArrayExpression > SpreadElement > ArrayExpression',
          message: 'Write the entries in place: spreading a literal hides them from the type checker.',
        },
      ],
    },
  },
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
    const later = [...engineLayers.slice(index + 1), 'presentation'];
    const order = { regex: folders(...later), message: `Engine layers, lowest first: ${engineLayers.join(', ')}.` };
    const patterns = [pureEngine, order, ...(numbersOnly.includes(layer) ? [noReports] : [])];
    return { files: [`src-engine/${layer}/**`], rules: forbid(...patterns) };
  }),
  {
    files: ['src-engine/presentation/**'],
    rules: forbid(pureEngine, {
      regex: folders(...engineLayers.slice(1)),
      message: 'Presentation imports core alone.',
    }),
  },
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
        regex: '^(\\.\\./)+(src-main/(?!api/contract\\.ts$)|src-engine/(?!presentation/|core/wording/))',
        allowTypeImports: true,
        message: 'The window imports the contract, types, presentation and core/wording only.',
      },
    ),
  },
);
