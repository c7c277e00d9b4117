/** The contract over IPC, and the page's requests to the native window. */
import { ipcMain, type WebFrameMain } from 'electron';
import * as z from 'zod/mini';
import { CHANNELS, type ShellRequest } from '../../shared/bridge.ts';
import { COMMAND_IDS } from '../../shared/commands.ts';
import type { Transport } from '../../shared/contract.ts';
import type { Outcome } from '../../shared/errors.ts';
import { isAppUrl } from './origin.ts';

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
