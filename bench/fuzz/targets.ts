/** The parsers that Zipleaf has of its own, each with sound files to start from. */
import { statSync, writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { Archives } from '../../src/main/containers/archive.ts';
import { fileEntry } from '../../src/main/containers/file-entry.ts';
import { isStreamed, readHead } from '../../src/main/containers/read.ts';
import { tarLengthTracker } from '../../src/main/containers/tar.ts';
import { NO_METADATA } from '../../src/main/engine/pages/page-index.ts';
import { limitedRangeOf } from '../../src/main/imaging/decoders/avif-range.ts';
import { readerOf } from '../../src/main/imaging/decoders/tiff/page.ts';
import {
  readForm,
  unpackedChunk,
  writePage,
} from '../../src/main/imaging/documents/djvu/chunks.ts';
import { describeDjvu } from '../../src/main/imaging/documents/djvu/describe.ts';
import { loadDjvuPage } from '../../src/main/imaging/documents/djvu/page.ts';
import { djvuPageText } from '../../src/main/imaging/documents/djvu/text.ts';
import { measureFilm } from '../../src/main/imaging/films/film.ts';
import { measure } from '../../src/main/imaging/measure.ts';
import { takenFromName } from '../../src/main/imaging/metadata/dates.ts';
import { mergeMetadata } from '../../src/main/imaging/metadata/merge.ts';
import { readXmp } from '../../src/main/imaging/metadata/xmp.ts';
import { blanksIn } from '../../src/main/imaging/positions/find.ts';
import { EpubFiles } from '../../src/main/items/epub/files.ts';
import { readSpine } from '../../src/main/items/epub/spine.ts';
import { parseName } from '../../src/main/items/series/name.ts';
import { readPackage } from '../../src/main/items/epub/package.ts';
import { sidecarFinder } from '../../src/main/items/sidecars/find.ts';
import { type Cause, inEnglish } from '../../src/shared/causes.ts';
import { causeOf, ZipleafError } from '../../src/shared/errors.ts';
import { animatedAvif } from '../../test/support/animated-avif.ts';
import { rawZip } from '../../test/support/archives.ts';
import { djvuBook } from '../../test/support/djvu.ts';
import { epub, xhtml } from '../../test/support/epub.ts';
import { tar, zip } from '../../test/support/files.ts';
import {
  CLOCKS,
  film,
  filmOf,
  liveStill,
  loci,
  samsungMotionPhoto,
  webm,
  withClock,
} from '../../test/support/films.ts';
import { faceRegions, SERVICES } from '../../test/support/photo-exports.ts';
import { box, heic, join, jxlContainer, jxlHeader } from '../../test/support/picture-files.ts';
import { jp2, jpeg, png } from '../../test/support/pictures.ts';
import { ISO_6709, withMovieBoxes, XMP, xmpOf } from '../../test/support/positions.ts';

export interface Target {
  files: Buffer[];
  parse: (bytes: Buffer, file: number) => unknown;
}

function refuse(): never {
  throw new ZipleafError('unsupported', { key: 'unknownMethod' });
}

/** Readers turn any error into a warning, and only one in its own words is a fault. */
function expectOwnWords(warning: Cause): void {
  if (warning.key === 'other') throw new Error(inEnglish(warning));
}

/** A checksum would stop nearly every change at the door. */
function withTarChecksums(bytes: Buffer): Buffer {
  const copy = Buffer.from(bytes);
  for (let at = 0; at + 512 <= copy.length; at += 512) {
    if (!copy.subarray(at + 257, at + 262).equals(Buffer.from('ustar'))) continue;
    const sum = copy
      .fill(' ', at + 148, at + 156)
      .subarray(at, at + 512)
      .reduce((a, b) => a + b);
    copy.write(`${sum.toString(8).padStart(6, '0')}\0`, at + 148);
  }
  return copy;
}

export async function targetsIn(folder: string): Promise<Record<string, Target>> {
  let written = 0;
  const entryOf = (name: string, bytes: Buffer | string, slot = 'input') => {
    const path = joinPath(folder, slot);
    writeFileSync(path, bytes);
    // A DjVu's directory is kept for as long as its version stays the same.
    return { ...fileEntry(name, path, statSync(path)), version: String(written++) };
  };
  const list = async (bytes: Buffer): Promise<void> => {
    const { entries } = await new Archives({
      sevenZip: refuse,
      scratch: { fillWhole: refuse, fillLater: refuse },
    }).list(entryOf('a', bytes));
    for (const entry of entries.slice(0, 8))
      if (isStreamed(entry))
        await readHead(entry, 4096).catch((error) => expectOwnWords(causeOf(error)));
  };

  const time = '2019-06-30T23:30:00';
  const plain = await filmOf(time, {
    tags: { 'com.samsung.android.utc_offset': '+0200', 'location.ISO6709': ISO_6709 },
  });
  const short = await film([1], { isHevc: true });
  const pictures = { 'a.jpg': jpeg(1), 'é/b.png': png(2), [`${'long/'.repeat(30)}c.jpg`]: 'x' };
  const script =
    'select 1\nset-txt\n(page 0 0 400 600 (line 9 9 300 50 (word 9 9 99 50 "one") (word 110 9 300 50 "two")))\n.';
  const book = await djvuBook(joinPath(folder, 'djvu'), {
    pages: 2,
    script,
    outline: '("A" "#1" ("B" "#2"))',
  });
  const chunks = await readForm(readerOf(book), book.indexOf('FORM', 8));
  const text = await unpackedChunk(chunks, 'TXT');
  const page = writePage([
    chunks[0],
    ['INCL', join('a')],
    ['TXTa', text],
    ['ANTa', join('(metadata (title "A\\303"))')],
  ]);
  const sidecars = Object.values(SERVICES).map(([picture, files]) => [
    picture,
    ...Object.entries(files).at(-1),
  ]);
  const comic = epub(
    { '1.xhtml': 'properties="page-spread-left"' },
    {
      '1.xhtml': xhtml(
        '<link rel="stylesheet" href="a.css"/><div id="a" class="b c"><p style="color:rgba(0,0,0,0)">Hm</p></div>',
      ),
      'a.css':
        '@media x { p { opacity: 0 } } /* c */ body #a.b, p { background: #fff url("a.jpg") }',
      'a.jpg': '',
    },
    {
      metadata: '<dc:title id="t">A</dc:title><meta refines="#t" property="title-type">main</meta>',
    },
  );
  const comicFiles = ['OPS/book.opf', 'OPS/1.xhtml', 'OPS/a.css'];

  return {
    films: {
      files: [
        plain,
        withMovieBoxes(short, loci('Pier\0', 57.6, 18.3)),
        await webm({ creationTime: new Date(0), raw: { LOCATION: ISO_6709 } }),
        ...Object.values(CLOCKS).map((clock) => withClock(short, clock(time))),
      ],
      async parse(bytes) {
        await blanksIn(bytes, 'a.mp4');
        // mediabunny's own errors reach the user as damage.
        await measureFilm(entryOf('VID_20190630_233000.mp4', bytes)).catch((error) => {
          if (!/mediabunny/.test(error.stack.split('\n')[1])) throw error;
        });
      },
    },
    boxes: {
      files: [
        heic(),
        animatedAvif(),
        await jp2(1, 16, 16),
        jxlContainer(box('jxlc', jxlHeader(8, 8))),
        await samsungMotionPhoto(1, [1]),
        await liveStill(1, 'a'.repeat(36)),
      ],
      async parse(bytes) {
        limitedRangeOf(bytes);
        await blanksIn(bytes);
        await measure({ source: entryOf('a.jpg', bytes) });
      },
    },
    djvu: {
      files: [page, page, page, page, book],
      async parse(bytes) {
        const entry = entryOf('a.djvu', bytes);
        const source = { ...entry, part: { format: 'djvu', index: 0, version: entry.version } };
        await describeDjvu(source);
        await loadDjvuPage(source);
        await djvuPageText(source);
      },
    },
    zip: {
      files: [
        await zip(pictures),
        await zip(pictures, { streamed: true }),
        await zip(pictures, { zip64: true, compress: false }),
        Buffer.concat((await rawZip(pictures)).body),
      ],
      parse: list,
    },
    tar: {
      files: [await tar(pictures)],
      async parse(damaged) {
        const [bytes, track] = [withTarChecksums(damaged), tarLengthTracker()];
        for (let at = 0; at < bytes.length; at += 700) track(bytes.subarray(at, at + 700), at);
        await list(bytes);
      },
    },
    xmp: {
      files: [XMP, xmpOf(`exif:DateTimeOriginal="${time}"`, faceRegions('Ann'))].map((xml) =>
        Buffer.from(xml),
      ),
      parse: (bytes) => mergeMetadata(NO_METADATA, [readXmp(bytes)], 'a.jpg'),
    },
    sidecars: {
      files: sidecars.map(([, , content]) => Buffer.from(content)),
      async parse(bytes, file) {
        const [picture, name] = sidecars[file];
        for (const sidecar of sidecarFinder([entryOf(name, bytes)])(picture))
          mergeMetadata(NO_METADATA, await sidecar.read(expectOwnWords), picture);
      },
    },
    epub: {
      files: comicFiles.map((name) => Buffer.from(comic[name])),
      async parse(bytes, file) {
        const all = Object.entries({ ...comic, [comicFiles[file]]: bytes });
        const files = new EpubFiles(
          all.map(([name, content], at) => entryOf(name, content, `part${at}`)),
          '',
        );
        const warnings: Cause[] = [];
        await readSpine(
          (await readPackage(files.find(comicFiles[0]), files, warnings)).spine,
          files,
          warnings,
        );
        warnings.forEach(expectOwnWords);
      },
    },
    names: {
      files: [
        'Name v11 (Ch.089-097+Omake) Jun 30, 2019 at 14.22.cbz',
        'takeout-20240105T101500Z-001/IMG_20190630_233000(1)-edited_48_o.jpg',
      ].map((name) => Buffer.from(name)),
      parse(bytes) {
        // A file system's limit on a name, and a ZIP's.
        parseName(bytes.toString('utf8', 0, 255), 'any', false);
        const name = bytes.toString('utf8', 0, 0xffff);
        takenFromName(name);
        sidecarFinder(
          [...sidecars.map(([, each]) => each), `${name}.json`, `${name}.xmp`].map((each) => ({
            name: each,
          })),
        )(name);
      },
    },
  };
}
