/** The files that `launch.ts` opens. Every page shows its number in a way that a program can read. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import sharp, { type Sharp } from 'sharp';
import { tar, zip } from '../test/support/files.ts';
import { pdfOfObjects, stream } from '../test/support/pdf-files.ts';
import { photo } from './photos.ts';

/** They take minutes to make, so they are kept from one run to the next. */
const FOLDER = join(tmpdir(), 'zipleaf-bench');
const MARKS = 20;
const CHAPTER_PAGES = 30;
/** As shares of a page's height. The grey band tells the page, and the stripes whether it is sharp. */
export const BANDS = { grey: 0.45, stripes: 0.55, height: 0.1 };
export const GREY_STEP = 12;

type Files = [name: string, bytes: Buffer][];

/** The last page has a mark of its own, so that a jump to it can be seen. */
export function markOf(index: number, count: number): number {
  return index === count - 1 ? MARKS : 1 + (index % (MARKS - 1));
}

function marked(picture: Buffer, width: number, height: number, mark: number): Sharp {
  const rows = Math.round(height * BANDS.height);
  const stripe = Math.round(height / 400);
  const band = (middle: number, greyAt: (x: number) => number): sharp.OverlayOptions => ({
    input: Buffer.alloc(
      width * rows,
      Buffer.from(Array.from({ length: width }, (_, x) => greyAt(x))),
    ),
    raw: { width, height: rows, channels: 1 },
    left: 0,
    top: Math.round(height * middle - rows / 2),
  });
  return sharp(picture).composite([
    band(BANDS.grey, () => mark * GREY_STEP),
    band(BANDS.stripes, (x) => (Math.floor(x / stripe) % 2) * 255),
  ]);
}

async function pages(
  count: number,
  extension: string,
  make: (mark: number) => Promise<Buffer>,
): Promise<Files> {
  const byMark = new Map<number, Buffer>();
  for (let mark = 1; mark <= MARKS; mark++) byMark.set(mark, await make(mark));
  return Array.from({ length: count }, (_, index) => [
    `${String(index).padStart(6, '0')}.${extension}`,
    byMark.get(markOf(index, count)) as Buffer,
  ]);
}

async function photos(count: number): Promise<Files> {
  const picture = await photo(1, 4000, 3000);
  return pages(count, 'jpg', (mark) =>
    marked(picture, 4000, 3000, mark).jpeg({ quality: 90 }).toBuffer(),
  );
}

function sevenZipOf(files: Files, ...switches: string[]): Buffer {
  const loose = join(FOLDER, 'loose');
  mkdirSync(loose, { recursive: true });
  for (const [name, bytes] of files) writeFileSync(join(loose, name), bytes);
  execFileSync('7z', ['a', '-mx=1', ...switches, 'all.7z', '*.jpg'], { cwd: loose });
  const archive = readFileSync(join(loose, 'all.7z'));
  rmSync(loose, { recursive: true });
  return archive;
}

async function chapters(
  count: number,
  extension: string,
  pack: (files: Files) => Buffer | Promise<Buffer>,
): Promise<Files> {
  const files = await photos(count);
  const packed: Files = [];
  while (files.length > 0) {
    packed.push([`${packed.length + 1}.${extension}`, await pack(files.splice(0, CHAPTER_PAGES))]);
  }
  return packed;
}

async function pdf(count: number): Promise<Buffer> {
  const image =
    '/Subtype /Image /Width 4000 /Height 3000 /ColorSpace /DeviceRGB /BitsPerComponent 8';
  const files = await photos(count);
  const kids = files.map((_, index) => `${4 + 2 * index} 0 R`).join(' ');
  return pdfOfObjects([
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Count ${count} /Kids [${kids}] /MediaBox [0 0 960 720] >>`,
    stream('', '960 0 0 720 0 0 cm /I Do'),
    ...files.flatMap(([, bytes], index) => [
      `<< /Type /Page /Parent 2 0 R /Contents 3 0 R /Resources << /XObject << /I ${5 + 2 * index} 0 R >> >> >>`,
      stream(`${image} /Filter /DCTDecode`, bytes),
    ]),
    '<< >>',
  ]);
}

/** Lossy JPEG 2000 at a fortieth of the pixels' size, as the Internet Archive's leaves are. */
async function book(count: number): Promise<Buffer> {
  const picture = await photo(2, 2400, 3400);
  const [from, to] = [join(FOLDER, 'leaf.png'), join(FOLDER, 'leaf.jp2')];
  const leaves = await pages(count, 'jp2', async (mark) => {
    await marked(picture, 2400, 3400, mark).removeAlpha().png({ compressionLevel: 0 }).toFile(from);
    execFileSync('opj_compress', ['-i', from, '-o', to, '-I', '-r', '40']);
    return readFileSync(to);
  });
  const named = leaves.map(([name, bytes]) => [`book_jp2/book_${name.slice(2)}`, bytes]);
  return zip(named, { compress: false });
}

/** The same leaves in DjVu's wavelets, which are its slowest kind of page to decode. */
async function djvu(count: number): Promise<Buffer> {
  const picture = await photo(2, 2400, 3400);
  const loose = join(FOLDER, 'loose');
  mkdirSync(loose, { recursive: true });
  const run = (program: string, ...args: string[]): unknown =>
    execFileSync(program, args, { cwd: loose });
  const leaves = await pages(count, 'djvu', async (mark) => {
    await marked(picture, 2400, 3400, mark).jpeg({ quality: 95 }).toFile(join(loose, 'leaf.jpg'));
    run('c44', 'leaf.jpg', 'leaf.djvu');
    return readFileSync(join(loose, 'leaf.djvu'));
  });
  for (const [name, bytes] of leaves) writeFileSync(join(loose, name), bytes);
  run('djvm', '-c', 'all.djvu', ...leaves.map(([name]) => name));
  const bundled = readFileSync(join(loose, 'all.djvu'));
  rmSync(loose, { recursive: true });
  return bundled;
}

async function smallPictures(count: number): Promise<Buffer> {
  const create = { width: 1200, height: 900, channels: 3, background: 'teal' } as const;
  const plain = await sharp({ create }).png().toBuffer();
  const make = (mark: number): Promise<Buffer> =>
    marked(plain, 1200, 900, mark).removeAlpha().png().toBuffer();
  return zip(await pages(count, 'png', make), { compress: false });
}

export interface Input {
  name: string;
  count: number;
  /** One file, or the files of a folder. */
  make: (count: number) => Promise<Buffer | Files>;
}

export const INPUTS = {
  photo: { name: 'photo.jpg', count: 2, make: async (count) => (await photos(count))[0][1] },
  zip: { name: 'photos.zip', count: 300, make: async (count) => zip(await photos(count)) },
  '7z': {
    name: 'photos.7z',
    count: 300,
    make: async (count) => sevenZipOf(await photos(count), '-ms=off', '-m0=Deflate'),
  },
  solid: {
    name: 'solid.7z',
    count: 300,
    make: async (count) => sevenZipOf(await photos(count), '-ms=on'),
  },
  cb7s: { name: 'chapters', count: 300, make: (count) => chapters(count, 'cb7', sevenZipOf) },
  nested: {
    name: 'nested.zip',
    count: 300,
    make: async (count) => zip(await chapters(count, 'zip', zip)),
  },
  tgz: {
    name: 'photos.tar.gz',
    count: 300,
    make: async (count) => gzipSync(await tar(await photos(count))),
  },
  pdf: { name: 'photos.pdf', count: 300, make: pdf },
  book: { name: 'book_jp2.zip', count: 400, make: book },
  djvu: { name: 'book.djvu', count: 1000, make: djvu },
  many: { name: 'many.zip', count: 100_000, make: smallPictures },
} satisfies Record<string, Input>;

/** It is made in another process, as one that has held a gigabyte starts its children slowly. */
export function pathOf({ name }: Input): string {
  const path = join(FOLDER, name);
  if (!existsSync(path)) execFileSync(process.execPath, [import.meta.filename, name]);
  return path;
}

if (import.meta.main) {
  const { name, count, make } = Object.values(INPUTS).find(
    ({ name }) => name === process.argv[2],
  ) as Input;
  const path = join(FOLDER, name);
  mkdirSync(FOLDER, { recursive: true });
  const made = await make(count);
  if (Array.isArray(made)) {
    mkdirSync(`${path}.part`, { recursive: true });
    for (const [file, bytes] of made) writeFileSync(join(`${path}.part`, file), bytes);
  } else {
    writeFileSync(`${path}.part`, made);
  }
  renameSync(`${path}.part`, path);
}
