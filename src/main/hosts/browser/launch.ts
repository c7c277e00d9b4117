import { type ChildProcess, spawn } from 'node:child_process';
import { join } from 'node:path';
import { findChromium } from '../../../../bin/find-chromium.js';
import type { Launch } from '../../../shared/contract/items.ts';
import { writableFolder } from '../../containers/fallback-folder.ts';
import { findHome } from '../../system/home.ts';
import { sandboxArguments } from '../../system/sandbox.ts';
import type { AppContext, CreateSharing } from '../host.ts';
import { reservePort } from './reserved-port.ts';
import { openWithSystem } from './system-opener.ts';

const BROWSER_CACHE_BYTES = 20e6;

/** A viewer has no use for a browser's own services, most of which go to the network. */
export const QUIET_CHROMIUM = [
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--disable-extensions',
  '--hide-crash-restore-bubble',
  '--password-store=basic',
  '--use-mock-keychain',
];

/** Each starts a process, or a page of the browser's own, that a window of one page never uses. */
export const UNUSED_FEATURES = [
  'Translate',
  'OptimizationHints',
  'MediaRouter',
  'SpareRendererForSitePerProcess',
  'PreloadTopChromeWebUI',
  'InitialWebUI',
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'WebUIReloadButton',
];

/** A Chromium-family app window if there is one, else the default browser. */
function openBrowser(env: NodeJS.ProcessEnv, url: string, isFullscreen?: boolean): ChildProcess {
  const chromium = findChromium(env);
  if (!chromium) return openWithSystem(url);
  const sandbox = sandboxArguments('Chromium');
  const args = [
    '--enable-speech-dispatcher',
    ...QUIET_CHROMIUM,
    `--disable-features=${UNUSED_FEATURES.join()}`,
    // It only ever talks to loopback, so a process for the network would be one more copy of every picture.
    '--enable-features=NetworkServiceInProcess2',
    // The terminal has said that there is no sandbox; a bar that said it again would cover the page.
    ...(sandbox.length > 0 ? [...sandbox, '--test-type'] : []),
    `--user-data-dir=${writableFolder(join(findHome(env).cache, 'browser-window'))}`,
    // Else it would keep titles, paths and thumbnails where erasing an item cannot reach them.
    '--incognito',
    `--disk-cache-size=${BROWSER_CACHE_BYTES}`,
    ...(isFullscreen ? ['--start-fullscreen'] : []),
  ];
  // It saves the export, which no other account may read.
  const umask = process.umask(0o077);
  const browser = spawn(chromium, [...args, `--app=${url}`], { stdio: 'ignore' });
  process.umask(umask);
  return browser;
}

function whenFailed(browser: ChildProcess): Promise<unknown> {
  browser.unref();
  return new Promise((resolve) =>
    browser.on('error', resolve).on('exit', (status) => status && resolve(status)),
  );
}

/** The browser takes longest to start, so it starts before the engine is even loaded. */
export async function runInBrowser(
  context: AppContext,
  {
    launch,
    opensWindow,
    createSharing,
  }: { launch: Launch; opensWindow: boolean; createSharing: CreateSharing },
): Promise<void> {
  const port = await reservePort();
  const url = `${port.origin}/?token=${port.token}`;
  const browser = opensWindow ? openBrowser(context.env, url, launch.fullscreen) : undefined;
  const browserFailed = browser && whenFailed(browser);
  try {
    const { runWindowServer } = await import('./server.ts');
    await runWindowServer(context, { launch, port, createSharing, browserFailed });
  } catch (error) {
    browser?.kill();
    throw error;
  }
}
