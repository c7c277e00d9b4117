import type { Cause } from '../../../shared/causes.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { MAX_TABLE_BYTES } from '../../../shared/limits.ts';
import type { Size } from '../../../shared/model/item.ts';
import type { Archives } from '../../containers/archive.ts';
import { checkBytes, type Entry } from '../../containers/container.ts';
import { streamEntry } from '../../containers/read.ts';
import { childOf, readElements, textOf, type XmlElement } from '../../text/xml/elements.ts';
import { orWarn } from '../item.ts';

/** What the scanning station recorded about one leaf. */
export interface LeafRecord {
  number: number;
  hidden: boolean;
  /** Such as `Cover` or `Title`; empty if not given. */
  type: string;
  /** What a chapter that starts here is called; empty where not given. */
  heading: { title: string; label: string; level: number | null };
  side: 'left' | 'right' | undefined;
  label: string | null;
  size: Size | null;
}

function toRecord(page: XmlElement): LeafRecord {
  const side = textOf(page, 'handSide').toLowerCase();
  // The stack's images are already turned and cropped, so only the box's size applies to them.
  const cropBox = childOf(page, 'cropBox');
  const width = Math.round(Number(textOf(cropBox, 'w')));
  const height = Math.round(Number(textOf(cropBox, 'h')));
  const { title = '', label = '', level } = childOf(page, 'pageType')?.attributes ?? {};
  return {
    number: parseFloat(page.attributes.leafNum ?? ''),
    hidden: textOf(page, 'addToAccessFormats').toLowerCase() === 'false',
    type: textOf(page, 'pageType'),
    heading: {
      title: title.trim(),
      label: label.trim(),
      level: Number(level) >= 1 ? Number(level) : null,
    },
    side: side === 'left' || side === 'right' ? side : undefined,
    label: textOf(page, 'pageNumber') || null,
    size: width > 1 && height > 1 ? { width, height } : null,
  };
}

async function unzipped(file: Entry, archives: Archives): Promise<Entry> {
  if (!file.name.endsWith('.zip')) return file;
  const member = (await archives.list(file)).entries.find(({ name }) => name === 'scandata.xml');
  if (!member) throw new ZipleafError('damaged', { key: 'noScandata' });
  return member;
}

/** Reads scandata from its XML file or from scandata.zip. Damage keeps the leaves before it. */
export async function readScandata(
  file: Entry,
  archives: Archives,
  warnings: Cause[],
): Promise<LeafRecord[]> {
  const records = new Map<number, LeafRecord>();
  await orWarn(file, warnings, async () => {
    const xml = await unzipped(file, archives);
    checkBytes(xml.size, MAX_TABLE_BYTES);
    for await (const page of readElements(streamEntry(xml), ({ name }) => name === 'page')) {
      const record = toRecord(page);
      if (Number.isInteger(record.number)) records.set(record.number, record);
    }
  });
  return [...records.values()];
}
