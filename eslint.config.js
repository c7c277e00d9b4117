import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const HOSTS = ['desktop', 'server', 'cli'];

const layers = (...names) => ({
  regex: `(^|/)(${names.join('|')})/`,
  message:
    'Imports run one way: hosts, library, text and harvest, items and imaging, containers, shared.',
});
const electron = { regex: '^electron$', message: 'Only the shell and the preload use Electron.' };
const sharp = { regex: '^sharp$', message: 'Only decoder processes load sharp.' };
const node = { regex: '^node:', message: 'This code also runs in the browser.' };

const forbid = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  { files: ['src/renderer/**'], extends: [reactHooks.configs.flat.recommended] },
  // Playwright reads a fixture's dependencies from its first parameter, even if there are none.
  { files: ['test/**'], rules: { 'no-empty-pattern': 'off' } },

  forbid(['src/shared/**'], [electron, node, layers('main', 'renderer', 'preload')]),
  forbid(['src/renderer/**'], [electron, node, layers('main', 'preload')]),
  forbid(['src/preload/**'], [node, layers('main', 'renderer')]),
  forbid(
    ['src/main/containers/**'],
    [electron, sharp, layers(...HOSTS, 'library', 'harvest', 'items', 'imaging')],
  ),
  forbid(['src/main/imaging/**'], [electron, layers(...HOSTS, 'library', 'harvest', 'items')]),
  forbid(
    ['src/main/items/**'],
    [electron, sharp, layers(...HOSTS, 'library', 'harvest', 'imaging')],
  ),
  forbid(['src/main/text/**'], [electron, layers(...HOSTS, 'library', 'harvest')]),
  forbid(
    ['src/main/harvest/**'],
    [electron, sharp, layers(...HOSTS, 'library', 'text', 'imaging')],
  ),
  forbid(['src/main/library/**'], [electron, sharp, layers(...HOSTS)]),
  forbid(['src/main/{server,cli}/**'], [electron, sharp, layers('renderer')]),
  forbid(['src/main/desktop/**', 'src/main/index.ts'], [sharp, layers('renderer')]),
);
