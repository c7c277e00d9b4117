import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished } from 'vitest';
import { ROOT } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';

const AS_NODE_20 = `data:text/javascript,Object.defineProperty(process.versions,'node',{value:'20.0.0'})`;

/** In a process group of its own, as a shell runs it. */
async function start(launcher, args = [], env = {}) {
  const child = spawn(process.execPath, ['--import', AS_NODE_20, launcher, ...args], {
    detached: true,
    env: { ...process.env, ...env },
  });
  const status = once(child, 'close').then(([status]) => status);
  onTestFinished(() => child.exitCode === null && process.kill(-child.pid, 'SIGKILL'));
  const [output, lines] = [createInterface(child.stdout), []];
  await once(output, 'line');
  output.on('line', (line) => lines.push(line));
  return { child, status, lines, pressCtrlC: () => process.kill(-child.pid, 'SIGINT') };
}

/** The real launcher, on a program whose shutdown lasts until its input ends. */
async function startSlowToStop(workspace) {
  const app = await workspace.folder('app', {
    'package.json': '{ "type": "module" }',
    'out/main/cli.js': `
      import { onTermination } from '${pathToFileURL(`${ROOT}/src/main/system/termination.ts`)}';
      onTermination(() => console.log('stopping'));
      process.stdin.on('end', () => process.exit(7)).resume();
      console.log('ready');`,
  });
  cpSync(`${ROOT}/bin`, `${app}/bin`, { recursive: true });
  mkdirSync(`${app}/node_modules`);
  symlinkSync(`${ROOT}/node_modules/node`, `${app}/node_modules/node`);
  return start(`${app}/bin/zipleaf.js`);
}

const TO_GROUP = ["a terminal's Ctrl+C", ({ pressCtrlC }) => pressCtrlC()];
const TO_LAUNCHER = ['SIGINT to the launcher alone', ({ child }) => child.kill('SIGINT')];
/** Well past the time in which a signal counts as a repeat. */
const PAUSE_MS = 700;

describe.runIf(process.platform !== 'win32')('under an older Node', () => {
  test.for([TO_GROUP, TO_LAUNCHER])(
    '%s shuts the window down in order',
    async ([, interrupt], { workspace }) => {
      const run = await start(`${ROOT}/bin/zipleaf.js`, ['--no-open'], {
        ZIPLEAF_HOME: workspace.home,
      });
      interrupt(run);
      expect(await run.status).toBe(0);
    },
  );

  test('one Ctrl+C is heard once, however late the launcher passes it on', async ({
    workspace,
  }) => {
    const run = await startSlowToStop(workspace);
    run.child.kill('SIGSTOP');
    run.pressCtrlC();
    await setTimeout(PAUSE_MS);
    run.child.kill('SIGCONT');
    await setTimeout(PAUSE_MS);
    run.child.stdin.end();
    expect([await run.status, run.lines]).toEqual([7, ['stopping']]);
  });

  test.for([TO_GROUP, TO_LAUNCHER])(
    '%s, given again, ends a slow shutdown',
    async ([, interrupt], { workspace }) => {
      const run = await startSlowToStop(workspace);
      interrupt(run);
      await expect.poll(() => run.lines).toEqual(['stopping']);
      await setTimeout(PAUSE_MS);
      expect(run.child.exitCode).toBeNull();
      interrupt(run);
      expect(await run.status).toBe(1);
    },
  );
});
