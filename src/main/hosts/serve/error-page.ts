/** What a person sees at an address that leads nowhere. Programs get JSON or plain text instead. */
import { html, raw } from 'hono/html';
import { parseAccept } from 'hono/utils/accept';
import { parse as parseCookies } from 'hono/utils/cookie';
import { LANGUAGE_COOKIE } from '../../../shared/contract/addresses.ts';
import { LANGUAGES } from '../../../shared/contract/settings.ts';
import { english } from '../../../shared/strings/en/index.ts';
import { chooseLanguage, TRANSLATIONS } from '../../../shared/strings/languages.ts';
import { SECURITY_HEADERS } from '../http/responses.ts';

/** Some programs ask for HTML by default, and these routes are theirs. */
const FOR_PROGRAMS = /^\/(?:api|opds|iiif)(?:\/|$)|\.php$/;

/** It is in the page, because without the key a browser gets none of the interface's files. */
const STYLE = `
  :root { color-scheme: dark light; font: 15px/1.4 system-ui, sans-serif; }
  body { display: grid; place-content: center; min-height: 90dvh; margin: 0 24px; text-align: center;
    background: light-dark(#f4f4f5, #161617); color: light-dark(#1b1b1d, #f2f2f3); }
  h1 { margin: 0; font-size: 22px; font-weight: 650; text-wrap: balance; }
  p { max-width: 400px; margin: 10px auto 26px; color: light-dark(#606067, #a4a4ab); }
  a { display: inline-block; padding: 10px 18px; border-radius: 10px; font-weight: 550; text-decoration: none;
    background: light-dark(#14744a, #55cf96); color: light-dark(#ffffff, #06281a); }`;

export function wantsPage({ method, headers, url }: Request): boolean {
  return (
    method !== 'POST' &&
    Boolean(headers.get('Accept')?.includes('text/html')) &&
    !FOR_PROGRAMS.test(new URL(url).pathname)
  );
}

/** One server speaks to many visitors at once, so this leaves the process's own language alone. */
async function wordsFor({
  headers,
}: Request): Promise<typeof english.visiting & { language: string }> {
  const chosen = parseCookies(headers.get('Cookie') ?? '')[LANGUAGE_COOKIE];
  const { language } = chooseLanguage(
    LANGUAGES.find((each) => each === chosen) ?? 'system',
    parseAccept(headers.get('Accept-Language') ?? '').map(({ type }) => type),
  );
  const translation = await TRANSLATIONS[language].load?.();
  return { ...english.visiting, ...translation?.default?.visiting, language };
}

/** The status 403 is for a visitor without the key, whom the shelf would refuse too. */
export async function errorPage(request: Request, status: number): Promise<Response> {
  const words = await wordsFor(request);
  const isLocked = status === 403;
  const title = isLocked ? words.locked : words.notFound;
  const page = await html`<!doctype html>
    <html lang="${words.language}">
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>${title}</title>
      <style>
        ${raw(STYLE)}
      </style>
      <main>
        <h1>${title}</h1>
        <p>${isLocked ? words.lockedHint : words.notFoundHint}</p>
        ${!isLocked && html`<a href="/">${words.toShelf}</a>`}
      </main>
    </html>`;
  return new Response(String(page), {
    status,
    headers: {
      ...SECURITY_HEADERS,
      'Content-Security-Policy': `${SECURITY_HEADERS['Content-Security-Policy']}; style-src 'unsafe-inline'`,
      'Content-Type': 'text/html; charset=utf-8',
      'Cache-Control': 'no-store',
    },
  });
}
