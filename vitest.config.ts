import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Tests mostly wait for child processes, so the default of one core fewer leaves one idle.
    maxWorkers: '100%',
  },
});
