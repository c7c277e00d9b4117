import { parse, resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { build, normalizePath, type Plugin } from 'vite';
import manifest from './package.json' with { type: 'json' };

/** Each build lists the packages that it has bundled, for the notices. */
const license = { fileName: '.bundled.json' };

/**
 * What runs beside Electron's main thread, by its name in out/main. Threads and processes start
 * sooner as CommonJS, which spares each of them Node's loader for ES modules.
 */
const NODE_ENTRIES = {
  'cli.js': 'src/main/cli.ts',
  'engine-worker.cjs': 'src/main/engine-worker.ts',
  'worker.cjs': 'src/main/imaging/worker.ts',
  'archive-worker.cjs': 'src/main/processes/seven-zip-worker.ts',
  'text-worker.cjs': 'src/main/text/worker.ts',
  'tesseract-thread.cjs': 'src/main/text/tesseract-thread.ts',
};

async function buildNodeEntry(file: string, input: string): Promise<void> {
  const { name, ext } = parse(file);
  // The entry stays out of the chunk, or its top-level await would hold up every lazy import.
  const test = (id: string): boolean => id !== normalizePath(resolve(input));
  await build({
    configFile: false,
    logLevel: 'warn',
    ssr: {
      noExternal: true,
      external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
    },
    build: {
      ssr: true,
      target: 'node24',
      outDir: 'out/main',
      emptyOutDir: false,
      license: { fileName: `.bundled-${name}.json` },
      rolldownOptions: {
        input: { [name]: input },
        preserveEntrySignatures: false,
        output: {
          format: ext === '.cjs' ? 'cjs' : 'es',
          entryFileNames: file,
          chunkFileNames: `${name}/[name]-[hash]${ext}`,
          codeSplitting: { groups: [{ name: 'start', tags: ['$initial'], test }] },
        },
      },
    },
  });
}

/** Built together, the entries would share dozens of small chunks, which slows a launch by a sixth. */
const nodeEntries: Plugin = {
  name: 'node-entries',
  async writeBundle() {
    for (const [file, input] of Object.entries(NODE_ENTRIES)) await buildNodeEntry(file, input);
  },
};

export default defineConfig({
  main: {
    plugins: [nodeEntries],
    build: { license, rolldownOptions: { output: { format: 'cjs' } } },
  },
  preload: {
    // A sandboxed preload must be one CommonJS file.
    build: { license, externalizeDeps: false, rolldownOptions: { output: { format: 'cjs' } } },
  },
  renderer: {
    plugins: [react()],
    // The interface also runs in whatever browser the user has, not only in Electron's Chromium.
    build: {
      license,
      minify: true,
      target: 'es2024',
      assetsInlineLimit: 0,
      // In kB. The coastlines are one file, loaded only for a map.
      chunkSizeWarningLimit: 600,
      // The window checks no input, so the schemas beside the constants that it imports can go.
      rolldownOptions: {
        treeshake: { manualPureFunctions: ['z'] },
        // All that the first screen needs comes in one request.
        output: { codeSplitting: { groups: [{ name: 'app', tags: ['$initial'] }] } },
      },
    },
  },
});
