/** The entry of the command line. */
import { join } from 'node:path';
import { runProgram } from './hosts/cli/program.ts';
import { createSharing } from './hosts/serve/sharing.ts';
import { onLauncherGone, terminate } from './system/termination.ts';

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// Under an older Node the launcher is our parent. If it is killed, stop as if told to.
onLauncherGone(terminate);

const app = { env: process.env, appFolder: join(import.meta.dirname, '../..') };

process.exitCode = await runProgram(process.argv.slice(2), {
  ...app,
  runInBrowser: async (launch, opensWindow) =>
    (await import('./hosts/browser/launch.ts')).runInBrowser(app, {
      launch,
      opensWindow,
      createSharing,
    }),
  serve: async (sources, options) =>
    (await import('./hosts/serve/serve.ts')).serve(app, sources, options),
});
