import { SECURITY_HEADERS } from '../../responses.ts';
import { jsonAnswer } from '../answers.ts';
import { nothingHere } from '../edition.ts';
import { forVisitor } from '../failures.ts';
import { bookDescriptionAnswer } from './book-description.ts';
import { bookImageAnswer } from './book-images.ts';
import type { NamedFiles } from './named-files.ts';
import { allowingAnySite } from './parameters.ts';
import { pathAnswer, scriptAnswer } from './zip-gallery.ts';

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    throw nothingHere();
  }
}

/** The two older protocols. Each fails in its own way. */
export function namedAnswer(files: NamedFiles, request: Request, url: URL): Promise<Response> {
  if (url.pathname === '/BookReader/BookReaderImages.php') {
    return bookImageAnswer(files, request, url).catch((error: unknown) => {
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
    return bookDescriptionAnswer(files, request, url).catch((error: unknown) => {
      const { code, message } = forVisitor(error);
      return allowingAnySite(jsonAnswer({ error: message }, code === 'bad-request' ? 400 : 404));
    });
  }
  return url.pathname.endsWith('/galleries.php')
    ? scriptAnswer(files, request, url)
    : pathAnswer(files, request, decoded(url.pathname), url);
}
