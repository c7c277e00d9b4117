/** Decides who is let in, and what they are told of a failure. */
import { timingSafeEqual } from 'node:crypto';
import { parse as parseCookies } from 'hono/utils/cookie';
import { OPDS_PATH } from '../../../shared/contract/addresses.ts';
import type { Failure } from '../../../shared/errors.ts';
import { redirect, textResponse } from '../http/responses.ts';
import { errorPage, wantsPage } from './error-page.ts';

const LOCAL_NAMES = ['127.0.0.1', 'localhost', '::1', '[::1]'];
const COOKIE_DAYS = 365;

/**
 * `local`: this computer alone, and other sites' pages in its browser only with the key. `key`:
 * whoever has been given the link.
 */
export type Access = { to: 'all' } | { to: 'local' | 'key'; key: string };

const FOR_OTHER_READERS = /^\/(?:opds|iiif)(?:\/|$)/;

export function isLocalName(host: string): boolean {
  return LOCAL_NAMES.includes(host);
}

function isKey(offered: string | null | undefined, key: string): boolean {
  const [given, own] = [Buffer.from(offered ?? ''), Buffer.from(key)];
  return given.length === own.length && timingSafeEqual(given, own);
}

/** Servers on one host share their cookies, whatever the port, so each key has its own. */
function cookieName(key: string): string {
  return `zipleaf-${key.slice(0, 4)}`;
}

function isFromAnotherSite({ headers }: Request, url: URL): boolean {
  // Sec-Fetch-Site still works behind a proxy that rewrites Host, but is not sent over plain HTTP.
  const site = headers.get('Sec-Fetch-Site');
  if (site) return site !== 'same-origin' && site !== 'none';
  const origin = headers.get('Origin');
  return origin !== null && URL.parse(origin)?.host !== url.host;
}

/** IIIF viewers add to an image's address, so there the key is part of the path. */
export function keyInAddress({ pathname, searchParams }: URL): string | undefined {
  return (
    /^\/iiif\/key\/(\w+)\//.exec(pathname)?.[1] ?? /^\w+$/.exec(searchParams.get('key') ?? '')?.[0]
  );
}

/** Under any user name. */
function basicPassword({ headers }: Request): string | undefined {
  const [, encoded] = /^Basic +(\S+)$/i.exec(headers.get('Authorization') ?? '') ?? [];
  return encoded && String(Buffer.from(encoded, 'base64')).replace(/^[^:]*:/, '');
}

export function askForKey({ pathname }: URL): Response {
  if (!pathname.startsWith(OPDS_PATH))
    return textResponse('Open the link that you were given, with its key.', 403);
  const challenge = textResponse('Give the key as the password, with any user name.', 401);
  challenge.headers.set('WWW-Authenticate', 'Basic realm="Zipleaf", charset="UTF-8"');
  return challenge;
}

/**
 * Any site's page may read IIIF, and the collection leads to all the rest. So on this computer too,
 * a page from elsewhere needs the key for it.
 */
export function mayListCollection({ headers, url }: Request, access: Access): boolean {
  const origin = headers.get('Origin');
  if (access.to !== 'local' || origin === null) return true;
  return (
    isLocalName(URL.parse(origin)?.hostname ?? '') || isKey(keyInAddress(new URL(url)), access.key)
  );
}

/** Returns a refusal or a redirect, or null to let the request through. */
export function checkAccess(
  request: Request,
  url: URL,
  access: Access,
): Response | Promise<Response> | null {
  if (request.method === 'POST' && isFromAnotherSite(request, url))
    return textResponse("Another site's page cannot send anything here.", 403);
  // A foreign name that resolves to loopback would let any web page read the pictures.
  if (access.to === 'local' && !isLocalName(url.hostname))
    return textResponse('This server answers to another name only with --public.', 403);
  if (access.to !== 'key') return null;

  const { key } = access;
  const stored = parseCookies(request.headers.get('Cookie') ?? '')[cookieName(key)];
  if (!isKey(keyInAddress(url), key)) {
    if (isKey(stored, key) || isKey(basicPassword(request), key)) return null;
    return wantsPage(request) ? errorPage(request, 403) : askForKey(url);
  }
  const isPage = request.headers.get('Accept')?.includes('text/html') || url.pathname === '/';
  if (!isPage || FOR_OTHER_READERS.test(url.pathname)) return null;

  url.searchParams.delete('key');
  const onward = redirect(url.pathname.replace(/^\/+/, '/') + url.search);
  onward.headers.set(
    'Set-Cookie',
    `${cookieName(key)}=${key}; Path=/; HttpOnly; SameSite=Lax; Max-Age=${COOKIE_DAYS * 86_400}`,
  );
  return onward;
}

/** An unforeseen error may name a path on the server, so visitors do not get its message. */
export function forVisitor({ code, cause }: Failure): Failure {
  return { code, cause: code === 'internal' ? { key: 'serverFault' } : cause };
}
