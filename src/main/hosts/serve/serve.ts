import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { IIIF_COLLECTION_PATH, OPDS_PATH } from '../../../shared/contract/addresses.ts';
import type { ServeOptions } from '../../../shared/contract/serving.ts';
import { print, warn } from '../../system/terminal.ts';
import { type AppContext, whenTerminated, withEngine } from '../host.ts';
import { type Access, isLocalName } from './access.ts';
import { CatalogBuilder } from './catalog-builder.ts';
import { salted } from './served-item.ts';
import { NamedFiles } from './named/named-files.ts';
import { namedRoutes } from './named/routes.ts';
import { ServedLibrary } from './served-library.ts';
import { startVisitorServer } from './server.ts';
import { findSources } from './sources.ts';
import { Uploads } from './uploads.ts';

/** The access key is derived from the salt, so that processes with one salt accept the same link. */
function accessFor(options: ServeOptions, salt: string): Access {
  if (options.public) return { to: 'all' };
  return { to: isLocalName(options.host) ? 'local' : 'key', key: salted(salt, 'key').slice(0, 32) };
}

function otherAddresses(url: string, access: Access, isKeyKept: boolean): string[] {
  const { origin } = new URL(url);
  const caveat = isKeyKept ? '' : '. That changes at each start, unless you give --salt.';
  return [
    `OPDS: ${origin}${OPDS_PATH}${access.to === 'key' ? ` (any user name, and the password ${access.key})${caveat}` : ''}`,
    `IIIF: ${origin}${IIIF_COLLECTION_PATH}${access.to === 'all' ? '' : `?key=${access.key}`}`,
  ];
}

/** Serves until the process is stopped. It answers at once, and lists the sources meanwhile. */
export function serve(
  context: AppContext,
  given: readonly string[],
  options: ServeOptions,
): Promise<void> {
  const { host, port, password, encoding, salt = randomBytes(32).toString('hex') } = options;
  return withEngine(context, 'interactive', async (engine) => {
    await findSources(given, (error) => {
      throw error;
    });
    const uploads =
      options.uploads === undefined
        ? undefined
        : new Uploads(options.uploads, engine, salt, options.uploadLimit);
    await uploads?.prepare();

    const how = { password, encoding };
    const catalogs = new CatalogBuilder({ engine, given, salt, how, uploads, onWarning: warn });
    const library = new ServedLibrary(engine, catalogs);
    const access = accessFor(options, salt);
    library.showsPositions = options.positions ?? access.to === 'local';
    const server = await startVisitorServer({
      ...{ library, uploads, host, port, access },
      interfaceFolder: join(context.appFolder, 'out/renderer'),
      start: options.slideshow ? 'slideshow' : undefined,
      moreRoutes: options.namedUrls
        ? namedRoutes(new NamedFiles({ engine, catalogs, library, how }))
        : undefined,
    });
    const ended = whenTerminated();
    print(server.url, ...otherAddresses(server.url, access, options.salt !== undefined));
    await ended;
    server.close();
    library.close();
  });
}
