/** The contract over IPC, and the page's requests to the native window. */
import { ipcMain, type WebFrameMain } from 'electron';
import * as z from 'zod/mini';
import { CHANNELS, type ShellRequest } from '../../shared/bridge.ts';
import { dispatch, type Handlers } from '../../shared/contract.ts';
import type { Outcome } from '../../shared/errors.ts';
import { isAppUrl } from './origin.ts';

const requestSchema: z.ZodMiniType<ShellRequest> = z.union([
  z.object({ type: z.literal('choose'), kind: z.enum(['file', 'folder']) }),
  z.object({ type: z.literal('fullscreen'), on: z.boolean() }),
  z.object({ type: z.literal('keep-awake'), on: z.boolean() }),
]);

const REFUSAL: Outcome<never> = {
  error: { code: 'bad-request', message: "The call did not come from Zipleaf's own page" },
};

function isFromApp({ senderFrame }: { senderFrame: WebFrameMain | null }): boolean {
  return isAppUrl(senderFrame?.url);
}

export function serveIpc(handlers: Handlers, onRequest: (request: ShellRequest) => void): void {
  ipcMain.handle(CHANNELS.call, (event, name: unknown, input: unknown) =>
    isFromApp(event) ? dispatch(handlers, String(name), input) : REFUSAL,
  );
  ipcMain.on(CHANNELS.request, (event, data: unknown) => {
    const request = requestSchema.safeParse(data).data;
    if (request && isFromApp(event)) onRequest(request);
  });
}
