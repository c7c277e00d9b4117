/** A screen of a test worker's own, with a window manager, and the real mouse and keys on it. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';

const SCREEN = { width: 1400, height: 1000 };

export async function startDisplay({ width, height } = SCREEN, serverOptions = [], monitors = []) {
  const size = `${width}x${height}x24`;
  const server = spawn(
    'Xvfb',
    ['-displayfd', '1', '-screen', '0', size, '-nolisten', 'tcp', '-noreset', ...serverOptions],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  const [number] = await once(createInterface(server.stdout), 'line');
  const env = { DISPLAY: `:${number}`, WAYLAND_DISPLAY: '' };
  const options = { env: { ...process.env, ...env } };
  const run = (tool, ...args) =>
    promisify(execFile)(tool, args.map(String), { ...options, encoding: 'buffer' });
  for (const monitor of monitors) await run('xrandr', '--setmonitor', ...monitor);
  const manager = spawn('openbox', { ...options, stdio: 'ignore' });

  const xdotool = async (...args) => String((await run('xdotool', ...args)).stdout).trim();
  await expect.poll(() => xdotool('get_desktop').catch(() => 'starting')).toBe('0');
  return {
    env,
    xdotool,
    /** Waits for a window of this title. A search fails if any window closes meanwhile. */
    async windowNamed(title) {
      const search = () => xdotool('search', '--name', `^${title}$`).catch(() => '');
      await expect.poll(search, { timeout: 30_000 }).not.toBe('');
      return search();
    },
    clipboard: async (type) =>
      (await run('xclip', '-o', '-selection', 'clipboard', '-t', type)).stdout,
    // Over the window, the real pointer would send events of its own into a test's drag.
    parkPointer: () => xdotool('mousemove', 0, height - 1),
    stop() {
      manager.kill();
      server.kill();
    },
  };
}
