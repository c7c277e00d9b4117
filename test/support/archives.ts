/** Archives that the usual npm writers cannot make. */
import { createRequire } from 'node:module';
import { crc32, deflateRawSync } from 'node:zlib';
import { patched, resolved } from './files.ts';

/** Packs with 7-Zip, and returns what it wrote by name: one archive, or its parts. */
export async function packWith7Zip(name, files, ...switches) {
  const { exitCode } = process;
  const sevenZip = await createRequire(import.meta.url)('7z-wasm')({ print() {}, printErr() {} });
  const { FS } = sevenZip;
  for (const [path, bytes] of await resolved(files)) {
    FS.mkdirTree(`/in/${path}`.replace(/\/[^/]*$/, ''));
    FS.writeFile(`/in/${path}`, bytes);
  }
  FS.mkdir('/out');
  FS.chdir('/in');
  sevenZip.callMain(['a', ...switches, `/out/${name}`, '*']);
  process.exitCode = exitCode;
  const written = FS.readdir('/out').filter((each) => each.startsWith(name));
  return Object.fromEntries(
    written.map((each) => [
      each,
      (FS.chmod(`/out/${each}`, 0o644), Buffer.from(FS.readFile(`/out/${each}`))),
    ]),
  );
}

export const sevenZip = async (type, files, ...switches) =>
  (await packWith7Zip('a.x', files, `-t${type}`, ...switches))['a.x'];

/** `fields` is [length in bytes, value] pairs, little-endian. */
export function packed(...fields) {
  return Buffer.concat(
    fields.map(([length, value]) =>
      Buffer.from(Array.from({ length }, (_, at) => Math.floor(value / 256 ** at) % 256)),
    ),
  );
}

function zipCrypto(bytes, password, check) {
  const step = (key, byte) => ~crc32(Buffer.of(byte), ~key >>> 0) >>> 0;
  let [a, b, c] = [0x12345678, 0x23456789, 0x34567890];
  const absorb = (byte) => {
    a = step(a, byte);
    b = (Math.imul(b + (a & 255), 134775813) + 1) >>> 0;
    c = step(c, b >>> 24);
  };
  password.forEach(absorb);
  return Buffer.concat([Buffer.alloc(11, 5), Buffer.of(check), bytes]).map((byte) => {
    const cipher = byte ^ ((((c & 0xffff) | 2) * (((c & 0xffff) | 2) ^ 1)) >>> 8);
    absorb(byte);
    return cipher;
  });
}

/**
 * A ZIP with no flags, from names that may be bytes. Counts and offsets wrap as old writers let
 * them. `place` says where each file's header goes, as [disk, offset], given the bytes so far.
 */
export async function rawZip(files, { password = null, place = (length) => [0, length] } = {}) {
  const [body, directory] = [[], []];
  let length = 0;
  for (const [name, bytes] of await resolved(files)) {
    const [raw, crc] = [Buffer.from(name), crc32(bytes)];
    const deflated = bytes.length ? deflateRawSync(bytes) : bytes;
    const data = password ? zipCrypto(deflated, password, crc >>> 24) : deflated;
    const common = packed(
      [2, 20],
      [2, password ? 1 : 0],
      [2, bytes.length ? 8 : 0],
      [4, 0],
      [4, crc],
      [4, data.length],
      [4, bytes.length],
      [2, raw.length],
      [2, 0],
    );
    const [disk, offset] = place(length);
    directory.push(
      Buffer.from('PK\x01\x02\x14\0'),
      common,
      packed([2, 0], [2, disk], [6, 0], [4, offset]),
      raw,
    );
    body.push(Buffer.concat([Buffer.from('PK\x03\x04'), common, raw, data]));
    length += body.at(-1).length;
  }
  const list = Buffer.concat(directory);
  const [disk, offset] = place(length);
  const end = packed(
    [2, disk],
    [2, disk],
    [2, body.length],
    [2, body.length],
    [4, list.length],
    [4, offset],
    [2, 0],
  );
  const tail = Buffer.concat([list, Buffer.from('PK\x05\x06'), end]);
  return { body, tail, whole: Buffer.concat([...body, tail]) };
}

/** RAR 4 with its files stored, as no free program can compress one. */
export async function rar(files, { archiveFlags = 0, endFlags = 0 } = {}) {
  const block = (type, flags, fields) => {
    const header = Buffer.concat([packed([1, type], [2, flags], [2, 7 + fields.length]), fields]);
    return Buffer.concat([packed([2, crc32(header)]), header]);
  };
  const blocks = (await resolved(files)).flatMap(([name, bytes]) => {
    const raw = patched(Buffer.from(name), '/', '\\');
    const fields = packed(
      [4, bytes.length],
      [4, bytes.length],
      [1, 2],
      [4, crc32(bytes)],
      [4, 0x50210000],
      [1, 20],
      [1, 0x30],
      [2, raw.length],
      [4, 0x20],
    );
    return [block(0x74, 0x8200, Buffer.concat([fields, raw])), bytes];
  });
  return Buffer.concat([
    Buffer.from('Rar!\x1a\x07\0'),
    block(0x73, archiveFlags, Buffer.alloc(6)),
    ...blocks,
    block(0x7b, endFlags, Buffer.alloc(0)),
  ]);
}

/** Each page is [colour, text]. It has a title, and an outline that leads to the last page. */
export function pdf(pages) {
  const pageId = (index) => 7 + 2 * index;
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R /Outlines 4 0 R /PageLabels << /Nums [0 << /S /r >>] >> >>',
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, index) => `${pageId(index)} 0 R`).join(' ')}] >>`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
    '<< /First 5 0 R /Last 5 0 R >>',
    `<< /Title (The end) /Parent 4 0 R /Dest [${pageId(pages.length - 1)} 0 R /Fit] >>`,
    '<< /Title (Bog notes) >>',
    ...pages.flatMap(([colour, text], index) => {
      const drawing = `${colour.map((value) => value / 255).join(' ')} rg 0 0 144 216 re f 0 g BT /F 12 Tf 12 180 Td (${text}) Tj ET`;
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 144 216] /Resources << /Font << /F 3 0 R >> >> /Contents ${pageId(index) + 1} 0 R >>`,
        `<< /Length ${drawing.length} >>\nstream\n${drawing}\nendstream`,
      ];
    }),
  ];
  return `%PDF-1.4\n${objects.map((object, at) => `${at + 1} 0 obj\n${object}\nendobj\n`).join('')}trailer\n<< /Root 1 0 R /Info 6 0 R >>\n%%EOF`;
}
