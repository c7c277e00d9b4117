import { ZipleafError } from '../../shared/errors.ts';
import type { Container, Entry } from './container.ts';
import { readHead } from './read.ts';
import { isTarHeader, listTar } from './tar.ts';

const SIGNATURE_BYTES = 512;

const UNREAD_FORMATS: [signature: string, description: string][] = [
  ['Rar!', 'a RAR archive'],
  ['7z\xbc\xaf', 'a 7z archive'],
  ['\x1f\x8b', 'a gzip file'],
  ['%PDF', 'a PDF'],
];

function whyUnsupported(head: string): string {
  if (head === '') return 'the file is empty';
  if (/^\s*<(?:!doctype html|html)/i.test(head)) {
    return 'it is a web page, not an archive; the download may have failed';
  }
  const format = UNREAD_FORMATS.find(([signature]) => head.startsWith(signature))?.[1];
  return format
    ? `it is ${format}, which Zipleaf cannot read`
    : 'it is not a ZIP, a tar or a picture';
}

/** Lists an archive, going by its content and never by its name. */
export async function listArchive(file: Entry): Promise<Container> {
  if (file.location.format !== 'plain') {
    throw new ZipleafError('unsupported', 'it is an archive inside a ZIP');
  }
  const { span } = file.location;
  const head = await readHead(file, SIGNATURE_BYTES);
  if (isTarHeader(head)) return listTar(span, file.stamp);

  const start = head.toString('latin1');
  if (start.startsWith('PK\x03\x04') || start.startsWith('PK\x05\x06')) {
    const { listZip } = await import('./zip.ts');
    return listZip(span, file.stamp);
  }
  throw new ZipleafError('unsupported', whyUnsupported(start));
}
