/**
 * A headless Chromium with no more of the DevTools protocol than scripts and the wheel need.
 * Playwright also watches the network, which slows every request and keeps every response in memory.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { chromium } from '@playwright/test';
import playwright from '../playwright.config.ts';
import { QUIET_CHROMIUM } from '../src/main/hosts/browser/launch.ts';
import { sandboxArguments } from '../src/main/system/sandbox.ts';

const SCREEN = { width: 1920, height: 1080 };

interface Answer {
  result?: { value: unknown };
  exceptionDetails?: object;
}

export interface BarePage {
  /** `script` runs in the page, so it can use nothing from around it. */
  evaluate: <In, Out>(script: (input: In) => Out, input?: In) => Promise<Awaited<Out>>;
  wheel: (pixels: number) => Promise<unknown>;
  close: () => Promise<void>;
}

async function pageSocket(messages: NodeJS.ReadableStream): Promise<WebSocket> {
  for await (const line of createInterface(messages)) {
    const host = /DevTools listening on ws:\/\/([^/]+)/.exec(line)?.[1];
    if (!host) continue;
    const answer = await fetch(`http://${host}/json/new`, { method: 'PUT' });
    const target = (await answer.json()) as { webSocketDebuggerUrl: string };
    const socket = new WebSocket(target.webSocketDebuggerUrl);
    await once(socket, 'open');
    return socket;
  }
  throw new Error('Chromium did not start');
}

export async function openBarePage(url: string, profile: string): Promise<BarePage> {
  const { executablePath = chromium.executablePath(), args = [] } =
    playwright.use?.launchOptions ?? {};
  const browser = spawn(executablePath, [
    ...args,
    ...sandboxArguments('Chromium'),
    ...[
      '--headless',
      '--no-startup-window',
      '--remote-debugging-port=0',
      `--user-data-dir=${profile}`,
    ],
    ...QUIET_CHROMIUM,
  ]);
  const socket = await pageSocket(browser.stderr);
  browser.stderr.resume();

  const waiting: ((answer: Answer) => void)[] = [];
  socket.addEventListener('message', ({ data }) => {
    const { id, result, error } = JSON.parse(data as string) as {
      id: number;
      result?: Answer;
      error?: object;
    };
    waiting[id - 1]?.(result ?? { exceptionDetails: error });
  });
  const send = async (method: string, params: object): Promise<unknown> => {
    const { promise, resolve } = Promise.withResolvers<Answer>();
    socket.send(JSON.stringify({ id: waiting.push(resolve), method, params }));
    const { result, exceptionDetails } = await promise;
    if (exceptionDetails) throw new Error(JSON.stringify(exceptionDetails));
    return result?.value;
  };

  await send('Emulation.setDeviceMetricsOverride', {
    ...SCREEN,
    deviceScaleFactor: 1,
    mobile: false,
  });
  await send('Page.navigate', { url });
  return {
    evaluate: (script, input) =>
      send('Runtime.evaluate', {
        expression: `(${String(script)})(${JSON.stringify(input)})`,
        awaitPromise: true,
        returnByValue: true,
      }) as Promise<never>,
    wheel: (deltaY) =>
      send('Input.dispatchMouseEvent', { type: 'mouseWheel', x: 900, y: 600, deltaX: 0, deltaY }),
    async close() {
      socket.close();
      browser.kill();
      await once(browser, 'close');
    },
  };
}
