import { jsonResponse } from '../../http/cacheable.ts';
import { SECURITY_HEADERS } from '../../http/responses.ts';
import { forVisitor } from '../access.ts';
import { notFound } from '../catalog.ts';
import { bookDescriptionResponse } from './book-description.ts';
import { bookImageResponse } from './book-images.ts';
import type { NamedFiles } from './named-files.ts';
import { allowingAnySite } from './parameters.ts';
import { pathResponse, scriptResponse } from './zip-gallery.ts';

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    throw notFound();
  }
}

/** The two older protocols. Each fails in its own way. */
export function namedResponse(files: NamedFiles, request: Request, url: URL): Promise<Response> {
  if (url.pathname === '/BookReader/BookReaderImages.php') {
    return bookImageResponse(files, request, url).catch((error: unknown) => {
      const headers = {
        ...SECURITY_HEADERS,
        'Content-Type': 'text/plain; charset=utf-8',
        'Cache-Control': 'no-store',
      };
      return new Response(`Error serving request: ${forVisitor(error).message}\n`, {
        status: 404,
        headers,
      });
    });
  }
  if (url.pathname === '/BookReader/BookReaderJSIA.php') {
    return bookDescriptionResponse(files, request, url).catch((error: unknown) => {
      const { code, message } = forVisitor(error);
      return allowingAnySite(jsonResponse({ error: message }, code === 'bad-request' ? 400 : 404));
    });
  }
  return url.pathname.endsWith('/galleries.php')
    ? scriptResponse(files, request, url)
    : pathResponse(files, request, decoded(url.pathname), url);
}
