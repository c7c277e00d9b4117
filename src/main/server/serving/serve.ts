import { randomBytes } from 'node:crypto';
import type { Library, OpenOptions } from '../../library/library.ts';
import { SourceCatalogue } from './catalogue.ts';
import { type Admission, isLocalName } from './gate.ts';
import { NamedFiles } from './named/named-files.ts';
import { namedAnswer } from './named/routes.ts';
import { salted } from './publication.ts';
import { findSources } from './sources.ts';
import { Uploads } from './uploads.ts';
import { startVisitorServer, type VisitorServer } from './visitor-server.ts';

export interface ServeOptions extends Pick<OpenOptions, 'password' | 'encoding'> {
  host: string;
  port: number;
  salt?: string;
  slideshow?: boolean;
  namedUrls?: boolean;
  uploads?: string;
  public?: boolean;
}

export interface ServeParts {
  library: Library;
  interfaceFolder: string;
  onWarning: (message: string) => void;
}

/** The key follows from the salt, so that processes which share one take the same link. */
function admissionFor(options: ServeOptions, salt: string): Admission {
  if (options.public) return { to: 'all' };
  return isLocalName(options.host)
    ? { to: 'local' }
    : { to: 'key', key: salted(salt, 'key').slice(0, 32) };
}

/** Answers at once, and lists the sources meanwhile. One that does not exist is a failure. */
export async function serve(
  given: readonly string[],
  options: ServeOptions,
  parts: ServeParts,
): Promise<VisitorServer> {
  const { library, onWarning } = parts;
  const { host, port, password, encoding, salt = randomBytes(32).toString('hex') } = options;
  await findSources(given, (error) => {
    throw error;
  });
  const uploads =
    options.uploads === undefined ? undefined : new Uploads(options.uploads, library, salt);
  await uploads?.prepare();

  const how = { password, encoding };
  const catalogue = new SourceCatalogue({ library, given, salt, how, uploads, onWarning });
  return startVisitorServer({
    ...{ ...parts, catalogue, uploads, host, port },
    admission: admissionFor(options, salt),
    start: options.slideshow ? 'slideshow' : undefined,
    otherRoutes: (loans) => {
      const files = new NamedFiles({ library, catalogue, loans, how });
      return options.namedUrls ? (request, url) => namedAnswer(files, request, url) : undefined;
    },
  });
}
