/** A book's words, as BookReader's plugins for search, selection and reading aloud ask for them. */
import { flowOf, lineBoxes } from '../../../../shared/text/flow.ts';
import { element, escapeMarkup, xmlDocument } from '../../../../shared/text/markup.ts';
import { type Box, enclosing, type PageText } from '../../../../shared/text/model.ts';
import { parseQuery } from '../../../../shared/text/search.ts';
import { sentencesOf } from '../../../../shared/text/sentences.ts';
import type { ItemHandle, Picture } from '../../../engine/engine.ts';
import { notFound } from '../../http/responses.ts';
import type { NamedFiles } from './named-files.ts';
import { asJsonp, numberIn, required } from './parameters.ts';

export const SEARCH_PATH = '/fulltext/inside.php';
export const TEXT_PATH = '/BookReader/BookReaderGetTextWrapper.php';
const MAX_MATCHES = 1000;

/** BookReader 4 joins the item's path and the volume, and either may hold a slash. */
async function bookAt(files: NamedFiles, bookPath: string): Promise<ItemHandle> {
  for (const { index } of [...bookPath.matchAll(/\//g)].reverse()) {
    const name = bookPath.slice(0, index);
    if (await files.find(name)) return files.book(name, bookPath.slice(index + 1));
  }
  throw notFound();
}

async function withText(files: NamedFiles, parameters: URLSearchParams): Promise<ItemHandle> {
  const path =
    parameters.get('itemPath') ?? parameters.get('path') ?? required(parameters, 'item_id');
  const loaded = await (path.endsWith('_djvu.xml')
    ? bookAt(files, path.slice(0, -'_djvu.xml'.length))
    : files.book(path, parameters.get('subPrefix') ?? parameters.get('doc')));
  await loaded.readText();
  return loaded;
}

export async function searchBook(files: NamedFiles, parameters: URLSearchParams): Promise<Picture> {
  const loaded = await withText(files, parameters);
  const [q, preTag, postTag] = [
    parameters.get('q') ?? '',
    parameters.get('pre_tag'),
    parameters.get('post_tag'),
  ];
  // The releases that name their tags escape the text themselves. The others take it for HTML.
  const written = preTag ? String : escapeMarkup;
  const query = parseQuery(q);
  const matches = [];
  for (const index of (await loaded.search(query)).slice(0, MAX_MATCHES)) {
    const [{ snippet, boxes }, shown] = [await loaded.hit(index, query), loaded.item.pages[index]];
    if (!shown || boxes.length === 0) continue;
    const page = shown.leaf?.number ?? index;
    const placed = ([l, t, r, b]: Box): object => ({ l, t, r, b, page });
    const { width, height } = await loaded.shape(index);
    const parts = snippet.map(({ text, isMatch }) =>
      isMatch ? `${preTag || '{{{'}${written(text)}${postTag || '}}}'}` : written(text),
    );
    const par = {
      ...placed(enclosing(boxes)),
      boxes: boxes.map(placed),
      page_width: width,
      page_height: height,
    };
    matches.push({ text: parts.join(''), par: [par] });
  }
  const indexed = loaded.textStatus().origin !== null;
  return asJsonp({ ia: parameters.get('item_id'), q, indexed, matches }, parameters);
}

function djvuCoordinates([left, top, right, bottom]: Box): number[] {
  return [left, bottom, right, top];
}

function asDjvuXml({ width, height, paragraphs }: PageText): Picture {
  const marked = paragraphs.map((lines) =>
    element(
      'PARAGRAPH',
      {},
      lines.map((words) =>
        element(
          'LINE',
          {},
          words.map(({ text, box }) =>
            element('WORD', { coords: djvuCoordinates(box).join() }, text),
          ),
        ),
      ),
    ),
  );
  const hidden = element(
    'HIDDENTEXT',
    {},
    element('PAGECOLUMN', {}, element('REGION', {}, marked)),
  );
  return {
    type: 'application/xml',
    bytes: Buffer.from(xmlDocument(element('OBJECT', { width, height }, hidden))),
  };
}

/** A page's words with their boxes, or else its sentences, each with the boxes of its lines. */
export async function pageText(files: NamedFiles, parameters: URLSearchParams): Promise<Picture> {
  const loaded = await withText(files, parameters);
  const index = Math.floor(numberIn(parameters, 'page', [0, loaded.item.pages.length]) ?? 0);
  const text = (await loaded.pageText(index)) ?? { width: 1, height: 1, paragraphs: [] };
  if (parameters.get('mode') === 'djvu_xml') return asDjvuXml(text);
  const flow = flowOf(text);
  const chunks = sentencesOf(flow).map(({ start, end, text }) => [
    text,
    ...lineBoxes(flow.slice(start, end)).map(djvuCoordinates),
  ]);
  return asJsonp(chunks, parameters);
}
