/** Requests to the Internet Archive: redirects, stalls, and trying again. */
import { get as httpGet, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { get as httpsGet } from 'node:https';
import { setTimeout } from 'node:timers/promises';
import manifest from '../../../package.json' with { type: 'json' };
import type { Cause } from '../../shared/causes.ts';
import { ZipleafError } from '../../shared/errors.ts';
import { webLink } from '../../shared/files/names.ts';
import { Agents, type Route } from './agents.ts';
import {
  jsonOf,
  refusal,
  requestFault,
  type RunEnded,
  TemporaryError,
  toldToWait,
} from './answers.ts';

const USER_AGENT = `Zipleaf/${manifest.version} (a viewer for scanned books; fetches items for reading offline)`;
const MAX_REDIRECTS = 8;
const MAX_BACK_OFF_MS = 60_000;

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

export interface ConnectionOptions extends Partial<Patience>, Route {
  baseUrl: string;
  signal?: AbortSignal;
  onRetry?: (retry: { subject: string; cause: Cause; delayMs: number }) => void;
}

export class Connection {
  readonly signal: AbortSignal | undefined;
  readonly #base: URL;
  readonly #patience: Patience;
  readonly #onRetry: ConnectionOptions['onRetry'];
  readonly #agents: Agents;
  #ended: RunEnded | undefined;

  constructor({ baseUrl, signal, env, findProxy, onRetry, ...patience }: ConnectionOptions) {
    if (!webLink(baseUrl)) throw new ZipleafError('bad-request', { key: 'notWebAddress' }, baseUrl);
    this.#base = new URL(baseUrl.replace(/\/*$/, '/'));
    this.#agents = new Agents({ env, findProxy });
    this.signal = signal;
    this.#onRetry = onRetry;
    this.#patience = { ...DEFAULT_PATIENCE, ...patience };
  }

  /** One try, to the end of its redirects. `path` has no leading slash. */
  async get(path: string, headers: OutgoingHttpHeaders = {}): Promise<IncomingMessage> {
    if (this.#ended) throw this.#ended;
    let url = new URL(path, this.#base);
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const response = await this.#request(url, headers);
      const { location } = response.headers;
      if (!location || ![301, 302, 303, 307, 308].includes(response.statusCode ?? 0))
        return response;
      response.on('error', () => undefined).resume();
      const next = URL.parse(location, url.href);
      if (!next || !['https:', url.protocol].includes(next.protocol))
        throw new ZipleafError('unreadable', { key: 'unsafeRedirect', address: location });
      url = next;
    }
    throw new ZipleafError('unreadable', { key: 'redirectLoop' });
  }

  /** `read` may throw a `TemporaryError`, since these services report errors under HTTP 200. */
  json<T>(path: string, subject: string, read: (answer: unknown) => T): Promise<T> {
    return this.persist(subject, async () => {
      const response = await this.get(path, { accept: 'application/json' });
      if (response.statusCode !== 200) throw await refusal(response);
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
        if (!(error instanceof TemporaryError)) throw error;
        const delayMs =
          error.retryAfterMs ?? Math.min(MAX_BACK_OFF_MS, firstDelayMs * 2 ** failures);
        const isLast = failures++ >= retries;
        if (delayMs > longestWaitMs || (isLast && (error.isThrottled || error.retryAfterMs)))
          throw (this.#ended = toldToWait(error));
        if (isLast) throw error;
        this.#onRetry?.({ subject, cause: error.cause, delayMs });
        await setTimeout(delayMs, undefined, { signal: this.signal });
      }
    }
  }

  /** Not `fetch`, which would unpack a .gz that is served as encoded, and so change its MD5. */
  async #request(url: URL, headers: OutgoingHttpHeaders): Promise<IncomingMessage> {
    const agent = await this.#agents.for(url);
    const { stallMs } = this.#patience;
    return new Promise((resolve, reject) => {
      let answer: IncomingMessage | undefined;
      const request = (url.protocol === 'https:' ? httpsGet : httpGet)(
        url,
        {
          headers: { 'user-agent': USER_AGENT, 'accept-encoding': 'identity', ...headers },
          agent,
          signal: this.signal,
          timeout: stallMs,
        },
        (response) => resolve((answer = response)),
      );
      request.on('error', (error) => reject(requestFault(error, url)));
      request.on('timeout', () =>
        (answer ?? request).destroy(new TemporaryError({ key: 'stalled', number: stallMs / 1000 })),
      );
    });
  }
}
