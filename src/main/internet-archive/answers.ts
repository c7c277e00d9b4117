/** Reads the server's answers, and tells what kind of failure a bad one is. */
import type { IncomingMessage } from 'node:http';
import type { Cause } from '../../shared/causes.ts';
import { messageOf, ZipleafError } from '../../shared/errors.ts';
import { fieldsOf, textOf } from './loose-json.ts';

const MAX_JSON_BYTES = 64 * 2 ** 20;
const PROXY_WANTS_LOGIN = 407;
const MAX_EXPLANATION = { bytes: 16 * 1024, characters: 300 };

const NETWORK_CAUSES: Partial<Record<string, Cause>> = {
  ENOTFOUND: { key: 'serverNotFound' },
  EAI_AGAIN: { key: 'serverNotFound' },
  ENETUNREACH: { key: 'serverUnreachable' },
  ECONNREFUSED: { key: 'connectionRefused' },
  ECONNRESET: { key: 'connectionBroke' },
};

/** OpenSSL's codes for a certificate that it does not accept, and Node's for a wrong name. */
const BAD_CERTIFICATE = /CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$|^INVALID_(?:CA|PURPOSE)$/;

/** A temporary failure, after which the request is tried again. */
export class TemporaryError extends ZipleafError {
  readonly retryAfterMs: number | undefined;
  /** The server says that we ask too often. */
  readonly isThrottled: boolean;

  constructor(cause: Cause, retryAfterMs?: number, isThrottled = false) {
    super('unreadable', cause);
    this.retryAfterMs = retryAfterMs;
    this.isThrottled = isThrottled;
  }
}

/** A failure that every other file and item would meet too, so it ends the whole run. */
export class RunEnded extends ZipleafError {
  /** When the server will answer again, in milliseconds since 1970, if it has said. */
  readonly until: number | undefined;

  constructor(cause: Cause, until?: number) {
    super('unreadable', cause);
    this.until = until;
  }
}

export function toldToWait({ cause, retryAfterMs }: TemporaryError): RunEnded {
  if (retryAfterMs === undefined) return new RunEnded({ key: 'comeBackLater', cause });
  const until = Date.now() + retryAfterMs;
  const time = new Date(until).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  const number = Math.ceil(retryAfterMs / 60_000);
  return new RunEnded({ key: 'comeBackAfter', cause, number, time }, until);
}

function networkFault(error: unknown): ZipleafError {
  if (error instanceof ZipleafError) return error;
  const code = (error as NodeJS.ErrnoException).code ?? '';
  return new TemporaryError(
    NETWORK_CAUSES[code] ?? { key: 'other', detail: messageOf(error) || code },
  );
}

function proxyWantsLogin(): RunEnded {
  return new RunEnded({ key: 'proxyRefuses' });
}

/** For a request that got no answer. Where the fault is a proxy's, the server is not blamed. */
export function requestFault(error: Error, url: URL): ZipleafError {
  const first: unknown = error instanceof AggregateError ? error.errors[0] : error;
  const { code, statusCode, syscall, hostname, port } = fieldsOf(first);
  // Node's own message gives advice about its flags, and trying again would not help.
  if (typeof code === 'string' && BAD_CERTIFICATE.test(code))
    return new ZipleafError('unreadable', {
      key: 'certificateRefused',
      name: url.hostname,
      detail: code,
    });
  if (statusCode === PROXY_WANTS_LOGIN) return proxyWantsLogin();
  const ownPort = Number(url.port) || (url.protocol === 'https:' ? 443 : 80);
  const isElsewhere =
    syscall === 'connect'
      ? port !== ownPort
      : syscall === 'getaddrinfo' && hostname !== url.hostname;
  return isElsewhere ? new TemporaryError({ key: 'proxyUnreachable' }) : networkFault(error);
}

/** A date is measured against the server's own clock, as ours may be wrong. */
function retryAfterMs({ headers }: IncomingMessage): number | undefined {
  const value = headers['retry-after'] ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  const wait = Date.parse(value) - (Date.parse(headers.date ?? '') || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** What the body of a refusal says, on one line: its JSON's message, or its text without markup. */
async function explanationIn(response: IncomingMessage): Promise<string> {
  const body = String(await bytesOf(response, MAX_EXPLANATION.bytes).catch(() => ''));
  let text = body.replace(/<(head|script|style)\b.*?<\/\1>|<[^>]*>/gis, ' ');
  try {
    const { error, message } = fieldsOf(JSON.parse(body));
    text = textOf(error) ?? textOf(fieldsOf(error).message) ?? textOf(message) ?? text;
  } catch {
    // It is text.
  }
  return text.replace(/\s+/g, ' ').trim().slice(0, MAX_EXPLANATION.characters);
}

/** Drops an answer that is not the wanted one, and says why. */
export async function refusal(response: IncomingMessage): Promise<ZipleafError> {
  const status = response.statusCode ?? 0;
  const explanation = status === 400 ? await explanationIn(response) : '';
  response.destroy();
  if (status === PROXY_WANTS_LOGIN) return proxyWantsLogin();
  if (status === 401 || status === 403)
    return new ZipleafError('unreadable', { key: 'httpRestricted', status });
  if (status === 404 || status === 410)
    return new ZipleafError('not-found', { key: 'httpNotFound', status });
  if (status === 429 || status === 503)
    return new TemporaryError({ key: 'httpBusy', status }, retryAfterMs(response), status === 429);
  if (status === 408 || status >= 500)
    return new TemporaryError({ key: 'httpFailed', status }, retryAfterMs(response));
  return new ZipleafError(
    'unreadable',
    explanation
      ? { key: 'httpStatusBecause', status, detail: explanation }
      : { key: 'httpStatus', status },
  );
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

/** Stops once it has more than `maxBytes`. */
async function bytesOf(response: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bodyOf(response)) {
    chunks.push(chunk);
    if ((size += chunk.length) > maxBytes) break;
  }
  return Buffer.concat(chunks);
}

export async function jsonOf(response: IncomingMessage): Promise<unknown> {
  const bytes = await bytesOf(response, MAX_JSON_BYTES);
  if (bytes.length > MAX_JSON_BYTES) throw new ZipleafError('too-large', { key: 'answerTooLarge' });
  try {
    return JSON.parse(String(bytes));
  } catch {
    throw new TemporaryError({ key: 'notTheAnswer' });
  }
}
