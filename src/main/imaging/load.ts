import { type EntryBytes, readEntry } from '../containers/read.ts';
import { identify, type Loaded } from './decoders/decoder.ts';

/** A picture's file, or one page of a document, ready to decode. */
export async function loadPicture(source: EntryBytes): Promise<Loaded> {
  const bytes = await readEntry(source);
  const { decoder, header } = await identify(bytes);
  return {
    header,
    bytes,
    isCostly: decoder.isCostly,
    decode: (scale) => decoder.decode(bytes, scale),
  };
}
