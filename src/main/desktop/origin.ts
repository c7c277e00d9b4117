import { protocol } from 'electron';

export const SCHEME = 'zipleaf';
const HOST = 'app';
/** The interface and the images share this one origin, so nothing needs CORS. */
export const APP_URL = `${SCHEME}://${HOST}/`;

export function registerScheme(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, codeCache: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
}

/** By protocol and host: to Node, the `origin` of a custom scheme is the string "null". */
export function isAppUrl(url: string | undefined): boolean {
  const parsed = URL.parse(url ?? '');
  return parsed?.protocol === `${SCHEME}:` && parsed.host === HOST;
}
