import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';

/** Each build lists the packages that it has bundled, for the notices. */
const license = { fileName: '.bundled.json' };

export default defineConfig({
  main: {
    build: {
      license,
      rolldownOptions: {
        input: {
          index: 'src/main/index.ts',
          cli: 'src/main/cli.ts',
          'engine-worker': 'src/main/engine-worker.ts',
          worker: 'src/main/imaging/worker.ts',
          'archive-worker': 'src/main/processes/seven-zip-worker.ts',
          'text-worker': 'src/main/text/worker.ts',
        },
      },
    },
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
