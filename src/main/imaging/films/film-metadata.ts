/** When and where a film was made. Each maker of phones, cameras and editors has its own place for it. */
import { type Input, type MetadataTags, MP4, QTFF } from 'mediabunny';
import type { ExifGroups, PageMetadata, Position } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import { decodeText } from '../../containers/decode-text.ts';
import type { EntryBytes } from '../../containers/read.ts';
import type { ReadAt } from '../../containers/span.ts';
import { UUID_BYTES, XMP_UUID } from '../decoders/boxes.ts';
import { CANON_UUID, canonExif } from '../decoders/canon-exif.ts';
import { EXIF_PREFIX } from '../decoders/jpeg-segments.ts';
import { filmTime, fromUnixTime, inZone, parseDateTime, type Taken } from '../metadata/dates.ts';
import { readExif, takenAt } from '../metadata/exif.ts';
import { withPeople } from '../metadata/merge.ts';
import { withPosition } from '../metadata/position.ts';

/** QuickTime counts from 1904. */
const SECONDS_BEFORE_1970 = 2_082_844_800;
/** Where QuickTime, Unix and Matroska begin to count, and QuickTime's start moved on twice over. */
const UNSET_CLOCK = /^(?:1904-01-01|1970-01-01|2001-01-01T00:00:00|2036-01-02T00:00:00)/;
const YEAR_SECONDS = 365 * 86_400;
const MAX_BOXES_SEARCHED = 64;
const MAX_BOXES_KEPT = 16;
const MAX_BOX_BYTES = 4 * 2 ** 20;

/** Names are in lower case, without Apple's prefix, since a film that is converted keeps them in capitals. */
type Tags = Map<string, Buffer>;

function tagsOf({ raw = {} }: MetadataTags): Tags {
  return new Map(
    Object.entries(raw).flatMap(([name, value]): [string, Buffer][] =>
      typeof value === 'string' || value instanceof Uint8Array
        ? [[name.toLowerCase().replace('com.apple.quicktime.', ''), Buffer.from(value)]]
        : [],
    ),
  );
}

function textOf(tags: Tags, ...names: string[]): string | undefined {
  return names.map((name) => tags.get(name)?.toString()).find(Boolean);
}

/** The bodies of the `uuid` and `meta` boxes in and around the index, which mediabunny passes by. */
async function* extraBoxes(readAt: ReadAt, start: number, end: number): AsyncGenerator<Buffer> {
  for (let [at, count] = [start, 0]; at + 16 <= end && count < MAX_BOXES_SEARCHED; count++) {
    const header = await readAt(at, 16);
    const [declared, type] = [header.readUInt32BE(0), header.toString('latin1', 4, 8)];
    const length = declared === 1 ? Number(header.readBigUInt64BE(8)) : declared;
    const body = at + (declared === 1 ? 16 : 8);
    if (at + length < body) return;
    at += length;
    if (type === 'moov' && start === 0) yield* extraBoxes(readAt, body, at);
    if ((type === 'uuid' || type === 'meta') && length <= MAX_BOX_BYTES)
      yield await readAt(body, at - body);
  }
}

async function readExtraBoxes(input: Input, readAt: ReadAt, size: number): Promise<Buffer[]> {
  const found: Buffer[] = [];
  if (![MP4, QTFF].includes(await input.getFormat())) return found;
  try {
    for await (const body of extraBoxes(readAt, 0, size))
      if (found.push(body) >= MAX_BOXES_KEPT) break;
  } catch {
    // Damage after the index costs only what lies there.
  }
  return found;
}

function uuidBody(boxes: readonly Buffer[], uuid: string): Buffer | undefined {
  return boxes.find((box) => box.toString('hex', 0, UUID_BYTES) === uuid)?.subarray(UUID_BYTES);
}

/** Canon and Panasonic keep a thumbnail with EXIF in the film, each in a box of its own. */
async function cameraExif(tags: Tags, boxes: readonly Buffer[]): Promise<ExifGroups> {
  const thumbnail = [...tags.values(), ...boxes].find((block) => block.includes(EXIF_PREFIX));
  const own = await Promise.try(() => canonExif(uuidBody(boxes, CANON_UUID))).catch(
    () => undefined,
  );
  const block = own ?? thumbnail?.subarray(thumbnail.indexOf(EXIF_PREFIX));
  return block ? readExif(block) : {};
}

/** An attribute in the XML that Sony's cameras write after the film. */
function sonyValue(blocks: readonly Buffer[], element: string, name: string): string | undefined {
  const xml = blocks.find((block) => block.includes('NonRealTimeMeta'));
  const pattern = new RegExp(`<${element}\\b[^<>]{0,200}?\\s${name}=["']([^"'<>]{1,200})`);
  return xml && pattern.exec(decodeText(xml.subarray(xml.indexOf('<'))))?.[1];
}

/** It is UTC. Some writers count from 1970, and some add the years before that twice. */
function headerTime({ creationTime }: MetadataTags): Taken {
  const seconds = (creationTime?.getTime() ?? 0) / 1000;
  const meant = [seconds, seconds + SECONDS_BEFORE_1970, seconds - SECONDS_BEFORE_1970].find(
    (each) => each >= 0 && each < Date.now() / 1000 + YEAR_SECONDS,
  );
  return fromUnixTime(meant ?? 0);
}

/** ISO 6709, as in `+57.6348+018.2948+012.0/`. */
function parseLocation(text = ''): Position | undefined {
  const [, latitude, longitude] =
    /([+-]\d{1,3}(?:\.\d{1,20})?)([+-]\d{1,3}(?:\.\d+)?)(?!\d)/.exec(text) ?? [];
  return positionOf(Number(latitude), Number(longitude));
}

/** 3GPP TS 26.244: a version, a language, a name, a role, then the degrees in 16.16 fixed point. */
function parseLoci(box: Buffer | undefined): Position | undefined {
  const head = /^.{6}(?:(?:\xfe\xff|\xff\xfe)(?:..)*?\0\0|[^\0]*\0)./s;
  const at = head.exec(box?.toString('latin1', 0, 1024) ?? '')?.[0].length ?? Infinity;
  if (!box || at + 8 > box.length) return undefined;
  return positionOf(box.readInt32BE(at + 4) / 2 ** 16, box.readInt32BE(at) / 2 ** 16);
}

export async function readFilmMetadata(
  input: Input,
  readAt: ReadAt,
  { name = '', size }: EntryBytes,
  seconds: number,
): Promise<PageMetadata & { liveId?: string }> {
  const all = await input.getMetadataTags().catch((): MetadataTags => ({}));
  const tags = tagsOf(all);
  const boxes = await readExtraBoxes(input, readAt, size);
  const exif = await cameraExif(tags, boxes);
  const packet = tags.get('xmp_') ?? uuidBody(boxes, XMP_UUID);
  const xmp = packet && (await import('../metadata/xmp.ts')).readXmp(packet);

  const header = headerTime(all);
  const times = [
    parseDateTime(textOf(tags, 'creationdate')),
    takenAt(exif),
    parseDateTime(sonyValue(boxes, 'CreationDate', 'value')),
    xmp ?? { taken: null },
    ...['©day', 'date_recorded', 'date'].map((tag) => parseDateTime(textOf(tags, tag))),
    header,
    parseDateTime(textOf(tags, 'creation_time'), 'Z'),
    inZone(header, textOf(tags, 'com.samsung.android.utc_offset')),
  ].filter(({ taken }) => taken && !UNSET_CLOCK.test(taken));

  const position =
    parseLocation(textOf(tags, 'location.iso6709', '©xyz', 'location')) ??
    parseLoci(tags.get('loci')) ??
    xmp?.position;
  const camera = Object.entries({
    Make: textOf(tags, 'make', '©mak') ?? sonyValue(boxes, 'Device', 'manufacturer'),
    Model: textOf(tags, 'model', '©mod') ?? sonyValue(boxes, 'Device', 'modelName'),
  }).filter((tag): tag is [string, string] => tag[1] !== undefined);
  if (camera.length > 0) exif.ifd0 = { ...Object.fromEntries(camera), ...exif.ifd0 };
  return {
    ...filmTime(times, name, seconds),
    exif: withPosition(exif, position),
    iptc: withPeople(xmp?.iptc ?? {}, xmp?.people),
    liveId: textOf(tags, 'content.identifier'),
  };
}
