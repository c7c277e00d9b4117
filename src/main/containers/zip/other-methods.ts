/** Deflate64, LZMA, bzip2 and the rest, by handing 7-Zip a ZIP of that one entry. */
import { ZipleafError } from '../../../shared/errors.ts';
import { unpackOne } from '../seven-zip/unpack-one.ts';

/** Version 6.3, no flags, the method, no time, no checksum, both sizes, and a one-letter name. */
function zipOfOne(packed: Buffer, method: number, size: number): Buffer {
  const fields = Buffer.alloc(26);
  fields.writeUInt16LE(63, 0);
  fields.writeUInt16LE(method, 4);
  fields.writeUInt32LE(packed.length, 14);
  fields.writeUInt32LE(size, 18);
  fields.writeUInt16LE(1, 22);
  const name = Buffer.from('x');
  const header = Buffer.concat([Buffer.from('PK\x03\x04'), fields, name]);
  const directory = Buffer.concat([
    Buffer.from('PK\x01\x02\x3f\0'),
    fields,
    Buffer.alloc(14),
    name,
  ]);
  const end = Buffer.concat([Buffer.from('PK\x05\x06\0\0\0\0\x01\0\x01\0'), Buffer.alloc(10)]);
  end.writeUInt32LE(directory.length, 12);
  end.writeUInt32LE(header.length + packed.length, 16);
  return Buffer.concat([header, packed, directory, end]);
}

/** 7-Zip objects to the checksum, but only after it has written everything. */
export async function unpackWithSevenZip(
  packed: Buffer,
  method: number,
  size: number,
): Promise<Buffer> {
  const { bytes, errors } = await unpackOne('zip', zipOfOne(packed, method, size), size);
  if (errors.includes('Unsupported Method'))
    throw new ZipleafError('unsupported', { key: 'zipMethod', number: method });
  if (bytes.length === 0 && size > 0) throw new ZipleafError('damaged', { key: 'cannotUnpack' });
  return bytes;
}
