import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export function spawnZipleaf(workspace, args, env = {}) {
  return spawn(process.execPath, [`${ROOT}/bin/zipleaf.js`, ...args], {
    cwd: workspace.path(),
    env: { ...process.env, ZIPLEAF_HOME: workspace.home, ...env },
  });
}

export async function zipleaf(workspace, args, env?) {
  const child = spawnZipleaf(workspace, args, env);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  return { stdout, stderr, status };
}

/** Starts the HTTP host with no window, and waits for its address. */
export async function startHost(workspace, args = [], env?) {
  const child = spawnZipleaf(workspace, [...args, '--no-open'], env);
  const [stderr, exit] = [text(child.stderr), once(child, 'exit')];
  const [url] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exit.then(async () => Promise.reject(new Error(`zipleaf ended: ${await stderr}`))),
  ]);
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal);
    return { status: (await exit)[0], stderr: await stderr };
  };
  return { url, stop };
}
