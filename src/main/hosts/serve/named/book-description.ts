/** BookReaderJSIA.php: what the Internet Archive's BookReader needs to start on a book. */
import { basename, dirname } from 'node:path';
import { ZipleafError } from '../../../../shared/errors.ts';
import { extensionOf } from '../../../../shared/files/names.ts';
import { pairPages } from '../../../../shared/model/spreads.ts';
import type { Entry } from '../../../containers/container.ts';
import type { LoadedItem } from '../../../engine/engine.ts';
import { pictureId } from '../../../engine/ids.ts';
import { jsonResponse, notFound } from '../../http/responses.ts';
import type { NamedFiles } from './named-files.ts';
import { allowingAnySite, required } from './parameters.ts';

type Place = Record<'zip' | 'file', string>;

/** Where the image route finds each page. A book names its leaves otherwise than their archive does. */
async function placesOf(files: NamedFiles, entries: readonly Entry[]): Promise<Place[]> {
  const members = new Map<string, Place>();
  for (const [path, [entry]] of Map.groupBy(entries, ({ file }) => file)) {
    if (!entry || !(await files.isServed(path))) throw notFound();
    const isLoose = !entry.part && basename(path).normalize('NFC') === entry.name.split('/').at(-1);
    if (isLoose) {
      members.set(pictureId(entry), { zip: files.nameOf(dirname(path)), file: basename(path) });
      continue;
    }
    const zip = files.nameOf(path);
    for (const page of (await files.archive(zip)).item.pages)
      members.set(pictureId(page.entry), { zip, file: page.entry.name });
  }
  return entries.map((entry) => members.get(pictureId(entry)) ?? { zip: '', file: '' });
}

async function openBook(files: NamedFiles, parameters: URLSearchParams): Promise<LoadedItem> {
  const file = await files.find(parameters.get('itemPath') ?? required(parameters, 'id'));
  if (!file) throw notFound();
  const first = await files.open(file, {});
  if (first.item.openedAtPicture) throw notFound();
  const volume = parameters.get('subPrefix');
  return volume && first.item.volumes.length > 0 ? files.open(file, { volume }) : first;
}

function originFor(request: Request, { protocol, host, searchParams }: URL): URL {
  const server = searchParams.get('server') || host;
  const scheme = request.headers.get('X-Forwarded-Proto') === 'https' ? 'https:' : protocol;
  const origin = /^[\w.:[\]-]+$/.test(server) && URL.parse(`${scheme}//${server}`);
  if (!origin)
    throw new ZipleafError('bad-request', 'server must be a host, with or without a port');
  return origin;
}

export async function bookDescriptionResponse(
  files: NamedFiles,
  request: Request,
  url: URL,
): Promise<Response> {
  const { origin, host } = originFor(request, url);
  const loaded = await openBook(files, url.searchParams);
  const { path, title, direction, start, metadata, pages, volume } = loaded.item;
  const id = url.searchParams.get('id') || basename(path);
  await loaded.forEachPage(async (index) => void (await loaded.index.shape(index)));
  const entries = loaded.entries();
  const places = await placesOf(
    files,
    pages.map(({ entry }) => entry),
  );
  // A page on another site cannot send the cookie.
  const key = url.searchParams.get('key');

  const sides = direction === 'ltr' ? ['L', 'R'] : ['R', 'L'];
  const leafOf = (index: number, isFirstHalf: boolean): object => ({
    width: entries[index]?.width ?? pages[index]?.expectedSize?.width ?? 1,
    height: entries[index]?.height ?? pages[index]?.expectedSize?.height ?? 1,
    uri: `${origin}/BookReader/BookReaderImages.php?${new URLSearchParams({ ...places[index], id, ...(key && { key }) })}`,
    leafNum: pages[index]?.leaf?.number ?? index,
    pageType: pages[index]?.leaf?.type || 'Normal',
    pageSide: sides[isFirstHalf ? 0 : 1],
    pageNum: pages[index]?.label ?? undefined,
  });
  const spreads = pairPages(entries).map((spread) =>
    spread.map((index, at) =>
      leafOf(
        index,
        spread.length > 1
          ? at === 0
          : (entries[index]?.half ?? (index === 0 ? 'second' : 'first')) === 'first',
      ),
    ),
  );

  const subPrefix = volume ?? (url.searchParams.get('subPrefix') || id);
  const brOptions = {
    ...{ bookId: id, bookTitle: title, subPrefix, server: host, zip: places[0]?.zip },
    bookPath: `${files.nameOf(path).replace(/\/$/, '')}/${subPrefix}`,
    imageFormat: extensionOf(places[0]?.file ?? ''),
    ppi: Number(metadata.ppi?.[0]) || undefined,
    defaultStartLeaf: pages[start]?.leaf?.number ?? start,
    pageProgression: direction === 'ltr' ? 'lr' : 'rl',
    defaults: 'mode/2up',
    data: spreads,
  };
  const record = Object.fromEntries(
    Object.entries(metadata).map(([name, values]) => [
      name,
      values.length > 1 ? values : values[0],
    ]),
  );
  const data = { id, subPrefix, isRestricted: false, streamOnly: false };
  return allowingAnySite(
    jsonResponse({
      data: { data, brOptions, lendingInfo: { isLendingRequired: false }, metadata: record },
    }),
  );
}
