/** For `npm run dev`: passes Vite's files through the page's own origin. No build holds this. */
import { type ResponseParts, SECURITY_HEADERS } from '../http/responses.ts';

/** The page, Vite's own modules, and files. No address of the engine's has an extension. */
const VITE_PATH = /^\/(?:$|@)|\.\w+$/;
/** As in electron.vite.config.ts. */
const NONCE = 'vite';

/** Undefined for what Vite does not serve, such as pictures. */
export function fromDevServer({ pathname, search }: URL): Promise<ResponseParts> | undefined {
  const server = process.env.ELECTRON_RENDERER_URL;
  if (!server || !VITE_PATH.test(pathname)) return undefined;
  return fetchParts(new URL(server + pathname + search));
}

async function fetchParts(url: URL): Promise<ResponseParts> {
  const response = await fetch(url);
  // The usual policy holds, but for Vite's own tags and its socket.
  const policy = SECURITY_HEADERS['Content-Security-Policy'].replace(
    'default-src',
    `default-src 'nonce-${NONCE}' ws://${url.host}`,
  );
  return {
    status: response.status,
    headers: {
      ...SECURITY_HEADERS,
      'Content-Security-Policy': policy,
      'Content-Type': response.headers.get('Content-Type') ?? 'text/plain',
    },
    body: await response.bytes(),
  };
}
