import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { parse, resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { build, normalizePath, type Plugin } from 'vite';
import manifest from './package.json' with { type: 'json' };
import { forgetBuild } from './scripts/setup.js';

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
    // encoding-sniffer wants only the names of encodings, and would bring 250 kB of their tables.
    resolve: { alias: { '@exodus/bytes/encoding.js': '@exodus/bytes/encoding-lite.js' } },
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
  buildStart() {
    // The watcher knows only what the main thread imports.
    for (const folder of ['src/main', 'src/shared']) this.addWatchFile(resolve(folder));
  },
  async writeBundle() {
    for (const [file, input] of Object.entries(NODE_ENTRIES)) await buildNodeEntry(file, input);
  },
};

const watched: Plugin = {
  name: 'watched',
  apply: (config) => Boolean(config.build?.watch),
  // After two saves in a row, the app is starting from these files while they are built again.
  config: () => ({ build: { emptyOutDir: false } }),
  // Or `npm start` and `npm test` would take this output for a current build.
  renderStart: forgetBuild,
};

/** The page stays on its own origin, and hosts/desktop/dev-server.ts fetches these files for it. */
const devServer: Plugin = {
  name: 'dev-server',
  apply: 'serve',
  async config() {
    // The page cannot tell the socket's port from its own address, so a free one is chosen first.
    const host = '127.0.0.1';
    const probe = createServer().listen(0, host);
    await once(probe, 'listening');
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), 'close');
    return {
      html: { cspNonce: 'vite' },
      server: { host, port, strictPort: true, ws: { host, clientPort: port } },
    };
  },
};

export default defineConfig({
  main: {
    plugins: [nodeEntries, watched],
    build: { license, rolldownOptions: { output: { format: 'cjs' } } },
  },
  preload: {
    plugins: [watched],
    // A sandboxed preload must be one CommonJS file.
    build: { license, externalizeDeps: false, rolldownOptions: { output: { format: 'cjs' } } },
  },
  renderer: {
    plugins: [react(), devServer],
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
