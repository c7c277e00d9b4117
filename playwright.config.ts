import { defineConfig } from '@playwright/test';
import { findChromium } from './bin/find-chromium.js';
import { UNUSED_FEATURES } from './src/main/hosts/browser/launch.ts';

export default defineConfig({
  projects: [
    { name: 'browser', testDir: 'test/browser' },
    // Only on Linux does each worker have a screen, and so a focus and a clipboard, of its own.
    { name: 'desktop', testDir: 'test/desktop', workers: process.platform === 'linux' ? 2 : 1 },
    // `npm run test:wine` prepares Wine for it.
    { name: 'wine', testDir: 'test/wine' },
  ],
  testMatch: '**/*.spec.ts',
  forbidOnly: Boolean(process.env.CI),
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: {
    viewport: { width: 1000, height: 640 },
    colorScheme: 'dark',
    locale: 'en-GB',
    launchOptions: {
      executablePath: findChromium(process.env),
      args: ['--disable-quic', '--disable-gpu', `--disable-features=${UNUSED_FEATURES.join()}`],
    },
  },
});
