import { randomBytes } from 'node:crypto';
import type { Engine, OpenOptions } from '../../engine/engine.ts';
import { type Access, isLocalName } from './access.ts';
import { CatalogBuilder } from './catalog-builder.ts';
import { salted } from './catalog.ts';
import { NamedFiles } from './named/named-files.ts';
import { namedResponse } from './named/routes.ts';
import { startVisitorServer, type VisitorServer } from './server.ts';
import { findSources } from './sources.ts';
import { Uploads } from './uploads.ts';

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
  engine: Engine;
  interfaceFolder: string;
  onWarning: (message: string) => void;
}

/** The key follows from the salt, so that processes which share one take the same link. */
function accessFor(options: ServeOptions, salt: string): Access {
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
  const { engine, onWarning } = parts;
  const { host, port, password, encoding, salt = randomBytes(32).toString('hex') } = options;
  await findSources(given, (error) => {
    throw error;
  });
  const uploads =
    options.uploads === undefined ? undefined : new Uploads(options.uploads, engine, salt);
  await uploads?.prepare();

  const how = { password, encoding };
  const catalogs = new CatalogBuilder({ engine, given, salt, how, uploads, onWarning });
  return startVisitorServer({
    ...{ ...parts, catalogs, uploads, host, port },
    access: accessFor(options, salt),
    start: options.slideshow ? 'slideshow' : undefined,
    otherRoutes: (loans) => {
      const files = new NamedFiles({ engine, catalogs, loans, how });
      return options.namedUrls ? (request, url) => namedResponse(files, request, url) : undefined;
    },
  });
}
