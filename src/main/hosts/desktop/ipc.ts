/** The page's origin, the contract over IPC, and the page's requests to the native window. */
import { ipcMain, protocol, type WebFrameMain } from 'electron';
import * as z from 'zod/mini';
import { COMMAND_IDS } from '../../../shared/commands.ts';
import { CHANNELS, type ShellRequest } from '../../../shared/contract/bridge.ts';
import type { Transport } from '../../../shared/contract/index.ts';
import type { Outcome } from '../../../shared/errors.ts';

export const SCHEME = 'zipleaf';
const HOST = 'app';
/** The interface and the images share this one origin, so nothing needs CORS. */
export const APP_URL = `${SCHEME}://${HOST}/`;

/** Without `persist:`, Chromium keeps the page's storage in memory, so no path of an item is on disk. */
export const PARTITION = 'window';

export function registerScheme(): void {
  const privileges = {
    standard: true,
    secure: true,
    supportFetchAPI: true,
    codeCache: true,
    stream: true,
  };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
}

/** By protocol and host: to Node, the `origin` of a custom scheme is the string "null". */
export function isAppUrl(url: string | undefined): boolean {
  const parsed = URL.parse(url ?? '');
  return parsed?.protocol === `${SCHEME}:` && parsed.host === HOST;
}

const commands = z.array(z.enum(COMMAND_IDS));
const requestSchema: z.ZodMiniType<ShellRequest> = z.union([
  z.object({ type: z.literal('choose'), kind: z.enum(['file', 'folder']) }),
  z.object({ type: z.literal('fullscreen'), on: z.boolean() }),
  z.object({ type: z.literal('keep-awake'), on: z.boolean() }),
  z.object({
    type: z.literal('menu-state'),
    state: z.object({
      enabled: commands,
      checked: commands,
      text: z.enum(['none', 'selected', 'editable']),
    }),
  }),
  z.object({ type: z.literal('picture-menu'), at: z.object({ x: z.int(), y: z.int() }) }),
  z.object({ type: z.literal(['focus', 'become-default']) }),
]);

const REFUSAL: Outcome<never> = {
  error: { code: 'bad-request', message: "The call did not come from Zipleaf's own page" },
};

function isFromApp({ senderFrame }: { senderFrame: WebFrameMain | null }): boolean {
  return isAppUrl(senderFrame?.url);
}

export function serveIpc(
  onCall: Transport['send'],
  onRequest: (request: ShellRequest) => void,
): void {
  ipcMain.handle(CHANNELS.call, (event, name: unknown, input: unknown) =>
    isFromApp(event) ? onCall(String(name), input) : REFUSAL,
  );
  ipcMain.on(CHANNELS.request, (event, data: unknown) => {
    const request = requestSchema.safeParse(data).data;
    if (request && isFromApp(event)) onRequest(request);
  });
}
