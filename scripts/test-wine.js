// `npm run test:wine`: runs the unit and engine tests on Windows' Node, under Wine on Linux. Then a
// Linux Chromium takes the browser window through the three uses, with its host on that Node.
// With arguments, it runs only the unit tests that they name, or with `window` only the second part.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild, ROOT } from './setup.js';
import {
  CHECKOUT,
  prepareCheckout,
  spawnWindowsNode,
  stopWine,
  wineVersion,
  withWine,
} from './wine.js';

const MIN_WINE = 10;
/** Wine 10's server crashes every few minutes while programs start and end, so the runs are short. */
const SHARDS = 32;
const MAX_CRASHES = 6;
const REPORTS = '.reports';

/**
 * Only a crash of Wine starts it again. A test that fails is not retried.
 * @param {() => Promise<boolean>} work
 * @returns {Promise<boolean>}
 */
async function despiteCrashes(work) {
  for (let crashes = 0; crashes < MAX_CRASHES; crashes++) {
    const result = await withWine(work);
    if (result !== 'crashed') return result;
    console.error("Wine's server crashed.");
  }
  return false;
}

/**
 * @param {string[]} args
 * @param {{ isQuiet?: boolean }} [options]
 * @returns {Promise<boolean>}
 */
function vitest(args, { isQuiet } = {}) {
  const log = join(CHECKOUT, 'vitest.log');
  return despiteCrashes(async () => {
    const node = spawnWindowsNode(['node_modules/vitest/vitest.mjs', 'run', ...args], log);
    const [status] = await once(node, 'exit');
    if (status !== null && !isQuiet) process.stdout.write(readFileSync(log));
    return status === 0;
  });
}

/** @returns {Promise<boolean>} */
async function allUnitTests() {
  rmSync(join(CHECKOUT, REPORTS), { recursive: true, force: true });
  let allPassed = true;
  for (let shard = 1; shard <= SHARDS; shard++) {
    const report = ['--reporter=blob', `--outputFile=${REPORTS}/${shard}.json`];
    const passed = await vitest([`--shard=${shard}/${SHARDS}`, ...report], { isQuiet: true });
    console.error(`Part ${shard} of ${SHARDS} ${passed ? 'passed' : 'failed'}.`);
    allPassed &&= passed;
  }
  return (await vitest([`--merge-reports=${REPORTS}`, '--reporter=verbose'])) && allPassed;
}

/** @returns {Promise<boolean>} */
function windowTests() {
  const args = ['node_modules/@playwright/test/cli.js', 'test', '--project=wine', '--workers=1'];
  return withWine(async () => {
    const runner = spawn(process.execPath, args, { cwd: ROOT, stdio: 'inherit' });
    return (await once(runner, 'exit'))[0] === 0;
  }).then((result) => result === true);
}

if (process.platform !== 'linux' || wineVersion() < MIN_WINE) {
  console.error(`This needs Linux with Wine ${MIN_WINE} or later. Wine 8 cannot start Node 24.`);
  process.exit(1);
}
installAndBuild();
prepareCheckout();
process.on('exit', stopWine);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const named = process.argv.slice(2);
const results =
  named.length === 0
    ? [await allUnitTests(), await windowTests()]
    : [await (named[0] === 'window' ? windowTests() : vitest(named))];
process.exit(results.every(Boolean) ? 0 : 1);
