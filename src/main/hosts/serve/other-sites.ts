/** What pages and programs elsewhere need of an answer: whole addresses, and leave to read it. */
import { ZipleafError } from '../../../shared/errors.ts';

/** Where the visitor reached this server, or else `server`. */
export function originFor(request: Request, server?: string | null): URL {
  const { protocol, host } = new URL(request.url);
  const scheme = request.headers.get('X-Forwarded-Proto') === 'https' ? 'https:' : protocol;
  const origin = /^[\w.:[\]-]+$/.test(server || host) && URL.parse(`${scheme}//${server || host}`);
  if (!origin) throw new ZipleafError('bad-request', { key: 'badServer' });
  return origin;
}

export function allowingAnySite(response: Response): Response {
  response.headers.set('Access-Control-Allow-Origin', '*');
  return response;
}
