import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { get as httpGet } from 'node:http';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Hundreds of processes start in a run, and none talks to anything but loopback. */
const QUICK_START = {
  NODE_EXTRA_CA_CERTS: undefined,
  ...{ no_proxy: undefined, NO_PROXY: '127.0.0.1' },
  NODE_COMPILE_CACHE: `${ROOT}/node_modules/.cache/node`,
};

export function spawnZipleaf(workspace, args, env = {}) {
  return spawn(process.execPath, [`${ROOT}/bin/zipleaf.js`, ...args], {
    cwd: workspace.path(),
    env: { ...process.env, ...QUICK_START, ZIPLEAF_HOME: workspace.home, ...env },
    stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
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
export const startHost = (workspace, args = [], env?) =>
  startListening(workspace, [...args, '--no-open'], env);

/** `get` takes a path, and follows no redirect. */
export async function startServer(workspace, args, env?) {
  const server = await startListening(workspace, ['serve', '--port', '0', ...args], env);
  const get = (path, init?) => fetch(new URL(path, server.url), { redirect: 'manual', ...init });
  const call = async (name, input = {}) =>
    (await get(`/calls/${name}`, { method: 'POST', body: JSON.stringify(input) })).json();
  return { ...server, get, call };
}

/** `fetch` will not send a Host of the caller's choosing. */
export async function statusUnderHost(url, Host) {
  const [response] = await once(httpGet(url, { headers: { Host } }), 'response');
  return response.resume().statusCode;
}

async function startListening(workspace, args, env) {
  const child = spawnZipleaf(workspace, args, env);
  const [stderr, exit] = [text(child.stderr), once(child, 'exit')];
  const [output, lines] = [createInterface(child.stdout), []];
  output.on('line', (line) => lines.push(line));
  const line = async (pattern) => {
    while (!lines.some((each) => pattern.test(each))) await once(output, 'line');
    return lines.find((each) => pattern.test(each));
  };
  const url = await Promise.race([
    line(/^/),
    exit.then(async () => Promise.reject(new Error(`zipleaf ended: ${await stderr}`))),
  ]);
  const stop = async (signal?) => {
    // As the launcher does, since on Windows any signal ends a process outright.
    if (signal) child.kill(signal);
    else if (child.connected) child.disconnect();
    return { status: (await exit)[0], stderr: await stderr };
  };
  workspace.beforeRemoval.push(stop);
  return { url, line, stop, pid: child.pid };
}
