#!/usr/bin/env node
// Picks a Node that can run Zipleaf, and hands over. It must itself run on Node 20.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundledNode } from './bundled-node.js';

const MIN_NODE_MAJOR = 24;
const cli = new URL('../out/main/cli.js', import.meta.url);

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`zipleaf: ${message}`);
  process.exit(1);
}

if (!existsSync(cli)) fail('it has not been built yet. Run npm start, or npm run build.');

if (parseInt(process.versions.node, 10) >= MIN_NODE_MAJOR) {
  await import(cli.href);
} else {
  const node =
    bundledNode(fileURLToPath(new URL('..', import.meta.url))) ??
    fail(`it needs Node ${MIN_NODE_MAJOR}. Install that, or run npm install with its scripts on.`);
  // The channel carries nothing: its closing tells the child that this process was killed.
  const child = spawn(node, [fileURLToPath(cli), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  // A terminal's Ctrl+C reaches the child too, which would take another SIGINT for a second press.
  // So the first signal is passed on as SIGTERM, which it may hear any number of times.
  let isFirst = true;
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.on(signal, () => {
      // On Windows the console tells every process, and `kill` allows no shutdown.
      if (process.platform !== 'win32') child.kill(isFirst ? 'SIGTERM' : signal);
      isFirst = false;
    });
  }
  child.on('error', (error) => fail(`${node}: ${error.message}`));
  child.on('exit', (status) => process.exit(status ?? 1));
}
