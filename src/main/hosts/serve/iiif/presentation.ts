/** The documents of the Presentation API 3. `base` is the address that all their ids start with. */
import { type ContentsEntry, type Size, sizeOf } from '../../../../shared/model/item.ts';
import { strings } from '../../../../shared/strings/index.ts';
import { flowOf, plainText } from '../../../../shared/text/flow.ts';
import { element } from '../../../../shared/text/markup.ts';
import { enclosing } from '../../../../shared/text/model.ts';
import type { ItemHandle } from '../../../engine/engine.ts';
import { type Catalog, titleOf } from '../catalog.ts';
import type { ServedItem } from '../served-item.ts';
import { largestOf } from './image-request.ts';

const CONTEXT = 'http://iiif.io/api/presentation/3/context.json';
/** Of the empty canvas that stands for a page that cannot be read. */
const BLANK: Size = { width: 1000, height: 1500 };
const THUMBNAIL_SIDE = 400;

function labelled(...texts: string[]): { none: string[] } {
  return { none: texts };
}

/** Viewers read a value as HTML, so one that could pass for that is sent as HTML that says it. */
function asValue(text: string): string {
  return /[<&]/.test(text) ? element('span', {}, text).xml : text;
}

function imageOf(base: string, picture: string | undefined, size: string): object {
  const id = `${base}/images/${picture}`;
  const service = [{ id, type: 'ImageService3', profile: 'level2' }];
  return { id: `${id}/full/${size}/0/default.jpg`, type: 'Image', format: 'image/jpeg', service };
}

function thumbnailOf(base: string, picture: string | undefined): object[] {
  return [imageOf(base, picture, `!${THUMBNAIL_SIDE},${THUMBNAIL_SIDE}`)];
}

function manifestId(base: string, { key }: ServedItem): string {
  return `${base}/${key}/manifest.json`;
}

function canvasId(base: string, { key }: ServedItem, index: number): string {
  return `${base}/${key}/canvases/${index + 1}`;
}

function textId(base: string, { key }: ServedItem, index: number): string {
  return `${base}/${key}/text/${index + 1}`;
}

export function collectionOf(base: string, { items }: Catalog): object {
  return {
    ...{ '@context': CONTEXT, id: `${base}/collection.json`, type: 'Collection' },
    label: labelled(strings.appName),
    items: items
      .filter(({ pictureIds }) => pictureIds.length > 0)
      .map((served) => ({
        ...{ id: manifestId(base, served), type: 'Manifest', label: labelled(titleOf(served)) },
        thumbnail: thumbnailOf(base, served.pictureIds[served.cover]),
      })),
  };
}

/** Each range holds its pages up to the next entry, and then the entries below it. */
function rangesOf(base: string, served: ServedItem, contents: readonly ContentsEntry[]): object[] {
  const top: object[] = [];
  let ancestors: { level: number; items: object[] }[] = [];
  for (const [at, { title, level, index }] of contents.entries()) {
    const next = contents[at + 1];
    const length = Math.max(1, (next?.index ?? served.pictureIds.length) - index);
    const items = Array.from({ length }, (_, offset): object => ({
      id: canvasId(base, served, index + offset),
      type: 'Canvas',
    }));
    ancestors = ancestors.filter((each) => each.level < level);
    const id = `${base}/${served.key}/ranges/${at + 1}`;
    (ancestors.at(-1)?.items ?? top).push({ id, type: 'Range', label: labelled(title), items });
    ancestors.push({ level, items });
  }
  return top;
}

export async function manifestOf(
  base: string,
  served: ServedItem,
  loaded: ItemHandle,
): Promise<object> {
  await loaded.measureAll();
  const { kind, direction, metadata, contents, start } = loaded.item;
  const hasText = served.hasText || loaded.textStatus().origin !== null;
  const canvases = loaded.entries().map((page, index) => {
    const [id, size] = [canvasId(base, served, index), page.problem ? null : sizeOf(page)];
    const body = size && { ...imageOf(base, served.pictureIds[index], 'max'), ...largestOf(size) };
    const painting = body && {
      id: `${id}/picture`,
      type: 'Annotation',
      motivation: 'painting',
      body,
      target: id,
    };
    return {
      ...{
        id,
        type: 'Canvas',
        label: labelled(page.label ?? `[${index + 1}]`),
        ...(size ?? BLANK),
      },
      items: painting ? [{ id: `${id}/page`, type: 'AnnotationPage', items: [painting] }] : [],
      annotations: hasText
        ? [{ id: textId(base, served, index), type: 'AnnotationPage' }]
        : undefined,
    };
  });
  const fields = Object.entries(metadata).map(([name, values]) => ({
    label: labelled(asValue(name)),
    value: labelled(...values.map(asValue)),
  }));
  return {
    ...{
      '@context': CONTEXT,
      id: manifestId(base, served),
      type: 'Manifest',
      label: labelled(titleOf(served)),
    },
    metadata: fields.length > 0 ? fields : undefined,
    thumbnail: thumbnailOf(base, served.pictureIds[served.cover]),
    behavior: [kind === 'album' ? 'individuals' : 'paged'],
    viewingDirection: direction === 'rtl' ? 'right-to-left' : 'left-to-right',
    start: start > 0 ? { id: canvasId(base, served, start), type: 'Canvas' } : undefined,
    items: canvases,
    structures: contents.length > 0 ? rangesOf(base, served, contents) : undefined,
  };
}

/** One annotation for each line of a page. */
export async function textOf(
  base: string,
  served: ServedItem,
  loaded: ItemHandle,
  index: number,
): Promise<object> {
  await loaded.readText();
  const [id, text] = [textId(base, served, index), await loaded.pageText(index)];
  const items = (text?.paragraphs.flat() ?? []).map((words, at) => {
    const [left, top, right, bottom] = enclosing(words.map(({ box }) => box));
    const value = plainText(flowOf({ ...BLANK, paragraphs: [[words]] }));
    return {
      ...{ id: `${id}/${at + 1}`, type: 'Annotation', motivation: 'supplementing' },
      body: { type: 'TextualBody', format: 'text/plain', value },
      target: `${canvasId(base, served, index)}#xywh=${[left, top, right - left, bottom - top].join()}`,
    };
  });
  return { '@context': CONTEXT, id, type: 'AnnotationPage', items };
}
