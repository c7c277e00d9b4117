/** An EPUB of pictures, as a comic. */
import { toFailure, ZipleafError } from '../../../shared/errors.ts';
import { extensionOf, isJunk } from '../../../shared/files/names.ts';
import type { Container, Entry } from '../../containers/container.ts';
import { descendants } from '../../text/xml/elements.ts';
import { halfOf, type Item, orWarn, type Page } from '../item.ts';
import { readContents } from './contents.ts';
import { EpubFiles } from './files.ts';
import { readPackage } from './package.ts';
import { readSpine } from './spine.ts';

const MARKER = /^(|.*\/)(?:META-INF\/container\.xml|mimetype)$/i;
const PACKAGE_TYPE = 'application/oebps-package+xml';
/** Books without DRM list their scrambled fonts in encryption.xml too. */
const FONT_OBFUSCATION = ['http://www.idpf.org/2008/embedding', 'http://ns.adobe.com/pdf/enc#RC'];

/** The folder that holds the EPUB, if there is one that holds every picture. */
function findRoot({ pages, others }: Item): string | undefined {
  const roots = new Set(others.flatMap(({ name }) => MARKER.exec(name)?.[1] ?? []));
  return [...roots].find((root) => pages.every(({ entry }) => entry.name.startsWith(root)));
}

/** Other formats have a container.xml or a mimetype too, but no OPF. */
async function findPackage(files: EpubFiles, others: Entry[]): Promise<Entry | undefined> {
  const index = files.find('META-INF/container.xml');
  const root = index && (await files.document(index).catch(() => undefined));
  const declared = (root ? descendants(root, ({ name }) => name === 'rootfile') : []).find(
    ({ attributes }) => attributes['media-type'] === PACKAGE_TYPE,
  );
  return (
    files.find(declared?.attributes['full-path'] ?? '') ??
    others.find(({ name }) => extensionOf(name) === 'opf' && !isJunk(name))
  );
}

async function hasDrm(files: EpubFiles): Promise<boolean> {
  const list = files.find('META-INF/encryption.xml');
  if (!list?.size) return false;
  return descendants(await files.required(list), ({ name }) => name === 'EncryptionMethod').some(
    ({ attributes }) => !FONT_OBFUSCATION.includes(attributes.Algorithm ?? ''),
  );
}

async function readEpub(album: Item, opf: Entry, files: EpubFiles): Promise<Item> {
  if (await hasDrm(files)) throw new ZipleafError('unsupported', { key: 'drm' });
  const warnings = [...album.warnings];
  const { metadata, direction, spine, cover, contents } = await readPackage(opf, files, warnings);
  if (spine.length === 0)
    throw new ZipleafError('damaged', { key: 'listsNoPages', name: opf.name });

  const shown = await readSpine(spine, files, warnings);
  if (!shown) throw new ZipleafError('unsupported', { key: 'textEpub' });

  const pages: Page[] = [];
  const doublePages: number[] = [];
  const indexes = new Map<Entry | undefined, number>();
  for (const { item, pictures } of shown) {
    const side = pictures.length === 1 ? item.side : undefined;
    if (side === 'center') doublePages.push(pages.length);
    const half = side === 'center' ? null : halfOf(side, direction);
    if (pictures.length > 0) indexes.set(item.entry, pages.length);
    for (const entry of pictures) pages.push({ entry, label: null, half, expectedSize: null });
  }
  const chapters =
    contents &&
    (await orWarn(contents, warnings, (warn) => readContents(contents, files, indexes, warn)));
  const used = new Set(pages.map(({ entry }) => entry));
  return {
    ...album,
    ...{ metadata, direction, pages, doublePages, warnings },
    kind: 'comic',
    title: metadata.title?.[0] ?? album.title,
    cover:
      indexes.get(cover) ??
      Math.max(
        0,
        pages.findIndex(({ entry }) => entry === cover),
      ),
    contents: chapters ?? [],
    // Its markup is about the pages, but a picture outside the spine should stay within reach.
    others: album.pages.map(({ entry }) => entry).filter((entry) => !used.has(entry)),
    isListedByContent: true,
  };
}

/** Null if it is no EPUB. Throws for an EPUB file of text, with DRM, or past a limit. */
export async function asEpub(
  album: Item,
  { entries }: Container,
  isFolder: boolean,
): Promise<Item | null> {
  const root = findRoot(album);
  if (root === undefined) return null;
  const files = new EpubFiles(entries, root);
  const opf = await findPackage(files, album.others);
  if (!opf) return null;
  try {
    return await readEpub(album, opf, files);
  } catch (error) {
    const { code, cause } = toFailure(error);
    const isWholeFile = !isFolder && root === '';
    if (isWholeFile && (code === 'unsupported' || code === 'too-large')) throw error;
    // Without the spine the pictures are still worth showing, as are those of an unpacked book of text.
    return code === 'unsupported' ? null : { ...album, warnings: [...album.warnings, cause] };
  }
}
