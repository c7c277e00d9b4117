/** BookReaderJSIA.php: what the Internet Archive's BookReader needs to start on a book. */
import { basename, dirname } from 'node:path';
import { extensionOf } from '../../../../shared/files/names.ts';
import { pairPages } from '../../../../shared/model/spreads.ts';
import { escapeMarkup } from '../../../../shared/text/markup.ts';
import type { Picture } from '../../../engine/engine.ts';
import { pictureId } from '../../../engine/ids.ts';
import type { Item } from '../../../items/item.ts';
import { notFound } from '../../http/responses.ts';
import { originFor } from '../other-sites.ts';
import { SEARCH_PATH, TEXT_PATH } from './book-text.ts';
import type { NamedFiles } from './named-files.ts';
import { asJsonp, required } from './parameters.ts';

type Place = Record<'zip' | 'file', string> & { document?: string };

/** Where the image route finds each page. A book names its leaves otherwise than their archive does. */
async function placesOf(
  files: NamedFiles,
  { path: itemPath, volume, pages }: Item,
): Promise<Place[]> {
  const entries = pages.map(({ entry }) => entry);
  // A document may lie in an archive or in many files, so its pages are found through the item.
  if (entries.every(({ part }) => part))
    return entries.map(({ name }) => ({
      zip: files.nameOf(itemPath),
      file: name,
      document: volume ?? '',
    }));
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

/** BookReader shows a title as HTML in some places and as text in others, so no more is escaped than must be. */
function asInertTitle(title: string): string {
  return title.replace(/[<>]|&(?=#|\w+;)/g, escapeMarkup);
}

/** BookReader 5 takes all three addresses, and 4 only the first. Both fill in the `{{…}}`. */
function pluginsFor(origin: string, book: URLSearchParams): object {
  const text = `${origin}${TEXT_PATH}?${book}&page={{pageIndex}}`;
  const query = 'q={{query|urlencode}}&pre_tag={{preTag|urlencode}}&post_tag={{postTag|urlencode}}';
  return {
    textSelection: { singlePageDjvuXmlUrl: `${text}&mode=djvu_xml` },
    tts: { pageChunkUrl: text },
    search: { searchInsideUrl: `${origin}${SEARCH_PATH}?${book}&${query}` },
  };
}

export async function describeBook(files: NamedFiles, request: Request): Promise<Picture> {
  const url = new URL(request.url);
  const { origin, host } = originFor(request, url.searchParams.get('server'));
  const itemPath = url.searchParams.get('itemPath') ?? required(url.searchParams, 'id');
  const loaded = await files.book(itemPath, url.searchParams.get('subPrefix'));
  const { path, title, direction, start, metadata, pages, volume } = loaded.item;
  const id = url.searchParams.get('id') || basename(path);
  await loaded.measureAll();
  const entries = loaded.entries();
  const places = await placesOf(files, loaded.item);
  // A page on another site cannot send the cookie.
  const key = url.searchParams.get('key');

  const sides = direction === 'ltr' ? ['L', 'R'] : ['R', 'L'];
  const leafOf = (index: number, isFirstHalf: boolean): object => ({
    width: entries[index]?.width ?? pages[index]?.expectedSize?.width ?? 1,
    height: entries[index]?.height ?? pages[index]?.expectedSize?.height ?? 1,
    uri: `${origin}/BookReader/BookReaderImages.php?${new URLSearchParams({ ...places[index], id, ...(key && { key }) })}`,
    leafNum: pages[index]?.leaf?.number ?? index,
    pageType: escapeMarkup(pages[index]?.leaf?.type || 'Normal'),
    pageSide: sides[isFirstHalf ? 0 : 1],
    pageNum: escapeMarkup(pages[index]?.label ?? '') || undefined,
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
    ...{ bookId: id, bookTitle: asInertTitle(title), subPrefix, server: host, zip: places[0]?.zip },
    bookPath: `${files.nameOf(path).replace(/\/$/, '')}/${subPrefix}`,
    imageFormat: extensionOf(places[0]?.file ?? ''),
    ppi: Number(metadata.ppi?.[0]) || undefined,
    defaultStartLeaf: pages[start]?.leaf?.number ?? start,
    pageProgression: direction === 'ltr' ? 'lr' : 'rl',
    defaults: 'mode/2up',
    data: spreads,
    plugins: pluginsFor(origin, new URLSearchParams({ itemPath, subPrefix, ...(key && { key }) })),
  };
  const record = Object.fromEntries(
    Object.entries(metadata).map(([name, values]) => [
      name,
      values.length > 1 ? values : values[0],
    ]),
  );
  const data = { id, subPrefix, isRestricted: false, streamOnly: false };
  const lendingInfo = { isLendingRequired: false };
  return asJsonp({ data: { data, brOptions, lendingInfo, metadata: record } }, url.searchParams);
}
