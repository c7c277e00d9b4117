import { Hono } from 'hono/tiny';
import { inEnglish } from '../../../../shared/causes.ts';
import { forPrograms, toFailure } from '../../../../shared/errors.ts';
import type { Picture } from '../../../engine/engine.ts';
import { jsonResponse, notFound, respond, textResponse } from '../../http/responses.ts';
import { forVisitor } from '../access.ts';
import { allowingAnySite } from '../other-sites.ts';
import { describeBook } from './book-description.ts';
import { bookImageResponse } from './book-images.ts';
import { pageText, SEARCH_PATH, searchBook, TEXT_PATH } from './book-text.ts';
import type { NamedFiles } from './named-files.ts';
import { pathResponse, scriptResponse } from './zip-gallery.ts';

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    throw notFound();
  }
}

function forBookReader(answer: Promise<Picture>): Promise<Response> {
  const asFailure = (error: unknown): Response => {
    const { code, message } = forPrograms(forVisitor(toFailure(error)));
    return jsonResponse({ error: message }, code === 'bad-request' ? 400 : 404);
  };
  return answer.then((content) => respond(content, 'no-cache'), asFailure).then(allowingAnySite);
}

/** The protocols of BookReader's data node and of ZipGallery. Each reports errors in its own way. */
export function namedRoutes(files: NamedFiles): Hono {
  return new Hono()
    .get('/BookReader/BookReaderImages.php', ({ req }) =>
      bookImageResponse(files, req.raw, new URL(req.url)).catch((error: unknown) =>
        textResponse(
          `Error serving request: ${inEnglish(forVisitor(toFailure(error)).cause)}`,
          404,
        ),
      ),
    )
    .get('/BookReader/BookReaderJSIA.php', ({ req }) => forBookReader(describeBook(files, req.raw)))
    .get(SEARCH_PATH, ({ req }) => forBookReader(searchBook(files, new URL(req.url).searchParams)))
    .get(TEXT_PATH, ({ req }) => forBookReader(pageText(files, new URL(req.url).searchParams)))
    .get('*', ({ req }) => {
      const url = new URL(req.url);
      return url.pathname.endsWith('/galleries.php')
        ? scriptResponse(files, req.raw, url)
        : pathResponse(files, req.raw, decoded(url.pathname), url);
    });
}
