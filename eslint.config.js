import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/**
 * Each folder under src, and all that it may import besides itself and src/shared.
 * docs/architecture.md draws the same layers.
 */
const READERS = ['main/items', 'main/imaging', 'main/text', 'main/processes', 'main/containers'];
const FOR_ENGINE = [
  'main/engine/ids.ts',
  'main/engine/db',
  'main/system/home.ts',
  'main/system/desktop-state.ts',
  'main/places',
  ...READERS,
];
const FOR_HOSTS = [
  'main/hosts/host.ts',
  'main/hosts/http',
  'main/engine/engine.ts',
  'main/engine/ids.ts',
  'main/system',
  'main/items',
  'main/containers',
];
const engine = (...parts) => [...parts.map((part) => `main/engine/${part}`), ...FOR_ENGINE];
const renderer = (...layers) => layers.map((layer) => `renderer/${layer}`);
const eachIn = (parent, allowed) =>
  Object.fromEntries(
    readdirSync(`${import.meta.dirname}/src/${parent}`).map((name) => [
      `${parent}/${name}`,
      allowed,
    ]),
  );

const ALLOWED_IMPORTS = {
  shared: [],
  preload: [],

  ...eachIn('main/hosts', FOR_HOSTS),
  'main/hosts/host.ts': ['main/engine/engine.ts', 'main/system', 'main/imaging/decoder-pool.ts'],
  'main/hosts/cli': [...FOR_HOSTS, 'main/internet-archive', 'main/imaging/jobs.ts'],
  'main/engine/handlers': engine('services.ts', 'photos', 'shelf', 'export', 'item'),
  'main/engine/photos': engine('shelf', 'item'),
  'main/engine/shelf': [...engine('item', 'text', 'pages'), 'main/internet-archive'],
  'main/engine/export': engine('item'),
  'main/engine/item': engine('text', 'pages'),
  'main/engine/text': engine('pages'),
  'main/engine/pages': engine(),
  'main/engine/db': engine(),
  'main/internet-archive': ['main/items', 'main/containers', 'main/system/windows-programs.ts'],
  'main/items': ['main/text', 'main/imaging/metadata', 'main/containers'],
  'main/text': ['main/imaging', 'main/processes', 'main/containers'],
  'main/imaging': ['main/processes', 'main/containers'],
  'main/processes': ['main/containers', 'main/system/windows-programs.ts'],
  'main/containers': [],
  'main/places': [],
  'main/system': ['main/containers/disk-writes.ts'],

  'renderer/app': renderer('screens', 'features', 'viewer', 'ui', 'state', 'platform'),
  ...eachIn('renderer/screens', renderer('features', 'viewer', 'ui', 'state', 'platform')),
  ...eachIn('renderer/features', renderer('viewer', 'ui', 'state', 'platform')),
  'renderer/viewer': renderer('ui', 'state', 'platform'),
  'renderer/ui': renderer('state', 'platform'),
  'renderer/state': renderer('platform'),
  'renderer/platform': [],
};

const zones = Object.entries(ALLOWED_IMPORTS).map(([folder, allowed]) => ({
  target: `src/${folder}`,
  from: 'src',
  except: [...new Set([folder, 'shared', ...allowed])],
  message: `See what ${folder} may import in eslint.config.js.`,
}));

const electron = {
  regex: '^electron$',
  message: 'Only the desktop host and the preload use Electron.',
};
const sharp = { regex: '^sharp$', message: 'Only decoder processes load sharp.' };
const fileBytes = {
  regex: '/containers/read\\.ts$',
  message: "Send a visitor a file with ownBytes, which takes the owner's positions out.",
};
const node = { regex: '^node:', message: 'This code also runs in the browser.' };

const forbid = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results', '.wine'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  { files: ['src/renderer/**'], extends: [reactHooks.configs.flat.recommended] },
  // Playwright reads a fixture's dependencies from its first parameter, even if there are none.
  { files: ['test/**'], rules: { 'no-empty-pattern': 'off' } },

  forbid(['src/{shared,renderer}/**'], [electron, node]),
  forbid(['src/preload/**'], [node]),
  forbid(['src/main/**'], [electron, sharp]),
  forbid(['src/main/hosts/serve/**'], [electron, sharp, fileBytes]),
  forbid(['src/main/{imaging,text}/**'], [electron]),
  forbid(['src/main/hosts/desktop/**', 'src/main/index.ts'], [sharp]),
);
