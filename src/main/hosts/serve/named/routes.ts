import { Hono } from 'hono/tiny';
import { toFailure } from '../../../../shared/errors.ts';
import { jsonResponse, notFound, textResponse } from '../../http/responses.ts';
import { forVisitor } from '../access.ts';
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

/** The protocols of BookReader's data node and of ZipGallery. Each reports errors in its own way. */
export function namedRoutes(files: NamedFiles): Hono {
  return new Hono()
    .get('/BookReader/BookReaderImages.php', ({ req }) =>
      bookImageResponse(files, req.raw, new URL(req.url)).catch((error: unknown) =>
        textResponse(`Error serving request: ${forVisitor(toFailure(error)).message}`, 404),
      ),
    )
    .get('/BookReader/BookReaderJSIA.php', ({ req }) =>
      bookDescriptionResponse(files, req.raw, new URL(req.url)).catch((error: unknown) => {
        const { code, message } = forVisitor(toFailure(error));
        return allowingAnySite(
          jsonResponse({ error: message }, code === 'bad-request' ? 400 : 404),
        );
      }),
    )
    .get('*', ({ req }) => {
      const url = new URL(req.url);
      return url.pathname.endsWith('/galleries.php')
        ? scriptResponse(files, req.raw, url)
        : pathResponse(files, req.raw, decoded(url.pathname), url);
    });
}
