/** The page's origin, the contract over IPC, and the page's requests to the native window. */
import { Readable } from 'node:stream';
import { ipcMain, protocol, type Session, type WebFrameMain } from 'electron';
import * as z from 'zod/mini';
import { COMMAND_IDS } from '../../../shared/commands.ts';
import { CHANNELS, type SendCall, type ShellRequest } from '../../../shared/contract/bridge.ts';
import { type Outcome, toFailure } from '../../../shared/errors.ts';
import { failureParts, type ResponseParts } from '../http/responses.ts';
import { fromDevServer } from './dev-server.ts';

const SCHEME = 'zipleaf';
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

function streamOf(body: ResponseParts['body']): Readable {
  if (body instanceof Readable) return body;
  return Readable.from(body instanceof Uint8Array ? [body] : (body ?? []), { objectMode: false });
}

/**
 * Not with `protocol.handle`, which wraps the same mechanism in `Request` and `Response`: loading
 * those holds up the main thread for a sixth of the launch.
 */
export function serveScheme(
  session: Session,
  respond: (path: string, range: string | undefined) => Promise<ResponseParts>,
): void {
  session.protocol.registerStreamProtocol(SCHEME, ({ url, headers: asked }, answer) => {
    const address = new URL(url);
    const fromVite = import.meta.env.DEV ? fromDevServer(address) : undefined;
    void (fromVite ?? respond(address.pathname.slice(1) || 'index.html', asked.Range))
      .catch((error: unknown) => failureParts(toFailure(error)))
      .then(({ status, headers, body }) =>
        answer({ statusCode: status, headers, data: streamOf(body) }),
      );
  });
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
  z.object({ type: z.literal('fill-display'), display: z.nullable(z.number()) }),
  z.object({ type: z.literal(['focus', 'list-displays', 'become-default']) }),
]);

const REFUSAL: Outcome<never> = {
  error: { code: 'bad-request', cause: { key: 'foreignCall' } },
};

function isFromApp({ senderFrame }: { senderFrame: WebFrameMain | null }): boolean {
  return isAppUrl(senderFrame?.url);
}

export function serveIpc(onCall: SendCall, onRequest: (request: ShellRequest) => void): void {
  ipcMain.handle(CHANNELS.call, (event, name: unknown, input: unknown) =>
    isFromApp(event) ? onCall(String(name), input) : JSON.stringify(REFUSAL),
  );
  ipcMain.on(CHANNELS.request, (event, data: unknown) => {
    const request = requestSchema.safeParse(data).data;
    if (request && isFromApp(event)) onRequest(request);
  });
}
