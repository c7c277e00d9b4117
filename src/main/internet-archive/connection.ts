/** Requests to the Internet Archive: redirects, stalls, and trying again. */
import { get as httpGet, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { get as httpsGet } from 'node:https';
import { setTimeout } from 'node:timers/promises';
import manifest from '../../../package.json' with { type: 'json' };
import { messageOf, ZipleafError } from '../../shared/errors.ts';
import { webLink } from '../../shared/files/names.ts';

const USER_AGENT = `Zipleaf/${manifest.version} (a viewer for scanned books; fetches items for reading offline)`;
const MAX_REDIRECTS = 8;
const MAX_JSON_BYTES = 64 * 2 ** 20;
const MAX_BACK_OFF_MS = 60_000;

const NETWORK_CAUSES: Partial<Record<string, string>> = {
  ENOTFOUND: 'the server cannot be found; is this computer online?',
  EAI_AGAIN: 'the server cannot be found; is this computer online?',
  ENETUNREACH: 'the server cannot be reached; is this computer online?',
  ECONNREFUSED: 'the server refused the connection',
  ECONNRESET: 'the connection broke',
};

export interface Patience {
  /** How many more tries follow a failure. */
  retries: number;
  /** The wait before the first of them. Each later wait is twice as long. */
  firstDelayMs: number;
  /** How long the server may stay silent. */
  stallMs: number;
  /** A server that asks for a longer wait is left for another run. */
  longestWaitMs: number;
}

const DEFAULT_PATIENCE: Patience = {
  retries: 4,
  firstDelayMs: 1000,
  stallMs: 60_000,
  longestWaitMs: 15 * 60_000,
};

export interface ConnectionOptions extends Partial<Patience> {
  baseUrl: string;
  signal?: AbortSignal;
  onRetry?: (retry: { subject: string; cause: string; delayMs: number }) => void;
}

/** A temporary failure, after which the request is tried again. */
export class TemporaryError extends ZipleafError {
  readonly retryAfterMs: number | undefined;

  constructor(cause: string, retryAfterMs?: number) {
    super('unreadable', cause);
    this.retryAfterMs = retryAfterMs;
  }
}

function networkFault(error: unknown): ZipleafError {
  if (error instanceof ZipleafError) return error;
  const code = (error as NodeJS.ErrnoException).code ?? '';
  return new TemporaryError(NETWORK_CAUSES[code] ?? (messageOf(error) || code));
}

/** A date is measured against the server's own clock, as ours may be wrong. */
function retryAfterMs({ headers }: IncomingMessage): number | undefined {
  const value = headers['retry-after'] ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  const wait = Date.parse(value) - (Date.parse(headers.date ?? '') || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** Drops an answer that is not the wanted one, and says why. */
export function refusal(response: IncomingMessage): ZipleafError {
  response.destroy();
  const status = response.statusCode ?? 0;
  if (status === 401 || status === 403)
    return new ZipleafError('unreadable', `it is restricted (HTTP ${status})`);
  if (status === 404 || status === 410)
    return new ZipleafError('not-found', `the server does not have it (HTTP ${status})`);
  if (status === 429 || status === 503)
    return new TemporaryError(`the server is busy (HTTP ${status})`, retryAfterMs(response));
  if (status === 408 || status >= 500)
    return new TemporaryError(`the server failed (HTTP ${status})`, retryAfterMs(response));
  return new ZipleafError('unreadable', `the server answered HTTP ${status}`);
}

/** Marks errors of reading the body as temporary. Errors in the caller's loop are left as they are. */
export async function* bodyOf(response: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    yield* response as AsyncIterable<Buffer>;
  } catch (error) {
    // Iteration drops what had arrived but was not yet read. It is as good as the rest.
    for (let chunk; (chunk = response.read() as Buffer | null);) yield chunk;
    throw networkFault(error);
  }
}

async function jsonOf(response: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bodyOf(response)) {
    size += chunk.length;
    if (size > MAX_JSON_BYTES) throw new ZipleafError('too-large', 'the answer is too large');
    chunks.push(chunk);
  }
  try {
    return JSON.parse(String(Buffer.concat(chunks)));
  } catch {
    throw new TemporaryError('the server sent a page that is not the answer');
  }
}

export class Connection {
  readonly signal: AbortSignal | undefined;
  readonly #base: URL;
  readonly #patience: Patience;
  readonly #onRetry: ConnectionOptions['onRetry'];

  constructor({ baseUrl, signal, onRetry, ...patience }: ConnectionOptions) {
    if (!webLink(baseUrl))
      throw new ZipleafError('bad-request', `${baseUrl}: it is not an http or https address`);
    this.#base = new URL(baseUrl.replace(/\/*$/, '/'));
    this.signal = signal;
    this.#onRetry = onRetry;
    this.#patience = { ...DEFAULT_PATIENCE, ...patience };
  }

  /** One try, to the end of its redirects. `path` has no leading slash. */
  async get(path: string, headers: OutgoingHttpHeaders = {}): Promise<IncomingMessage> {
    let url = new URL(path, this.#base);
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const response = await this.#request(url, headers);
      const { location } = response.headers;
      if (!location || ![301, 302, 303, 307, 308].includes(response.statusCode ?? 0))
        return response;
      response.on('error', () => undefined).resume();
      const next = URL.parse(location, url.href);
      if (!next || !['https:', url.protocol].includes(next.protocol))
        throw new ZipleafError('unreadable', `the server redirects to the unsafe ${location}`);
      url = next;
    }
    throw new ZipleafError('unreadable', 'the server redirects in a circle');
  }

  /** `read` may throw a `TemporaryError`, since these services report errors under HTTP 200. */
  json<T>(path: string, subject: string, read: (answer: unknown) => T): Promise<T> {
    return this.persist(subject, async () => {
      const response = await this.get(path, { accept: 'application/json' });
      if (response.statusCode !== 200) throw refusal(response);
      return read(await jsonOf(response));
    });
  }

  /** Repeats `attempt` after temporary failures. When `reached` has grown, the count starts again. */
  async persist<T>(subject: string, attempt: () => Promise<T>, reached = () => 0): Promise<T> {
    const { retries, firstDelayMs, longestWaitMs } = this.#patience;
    let [failures, furthest] = [0, reached()];
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        this.signal?.throwIfAborted();
        if (reached() > furthest) [failures, furthest] = [0, reached()];
        if (!(error instanceof TemporaryError) || failures >= retries) throw error;
        const backOff = Math.min(MAX_BACK_OFF_MS, firstDelayMs * 2 ** failures++);
        const delayMs = error.retryAfterMs ?? backOff;
        if (delayMs > longestWaitMs) {
          const wait = `asks for a wait of ${Math.ceil(delayMs / 60_000)} min`;
          throw new ZipleafError('unreadable', `${error.message}, and ${wait}`);
        }
        this.#onRetry?.({ subject, cause: error.message, delayMs });
        await setTimeout(delayMs, undefined, { signal: this.signal });
      }
    }
  }

  /** Not `fetch`, which would unpack a .gz that is served as encoded, and so change its MD5. */
  #request(url: URL, headers: OutgoingHttpHeaders): Promise<IncomingMessage> {
    const { stallMs } = this.#patience;
    return new Promise((resolve, reject) => {
      let answer: IncomingMessage | undefined;
      const request = (url.protocol === 'https:' ? httpsGet : httpGet)(
        url,
        {
          headers: { 'user-agent': USER_AGENT, 'accept-encoding': 'identity', ...headers },
          signal: this.signal,
          timeout: stallMs,
        },
        (response) => resolve((answer = response)),
      );
      request.on('error', (error) => reject(networkFault(error)));
      request.on('timeout', () =>
        (answer ?? request).destroy(new TemporaryError(`nothing came for ${stallMs / 1000} s`)),
      );
    });
  }
}
