/** Films, Live Photos and motion photos. H.264 can hold plain samples, so no encoder is needed. */
import {
  BufferTarget,
  EncodedAudioPacketSource,
  EncodedPacket,
  EncodedVideoPacketSource,
  MovOutputFormat,
  Mp4OutputFormat,
  Output,
  WebMOutputFormat,
} from 'mediabunny';
import { be, box, HEVC, join, le, tiff, uuidBox } from './picture-files.ts';
import { colourOf, flat, jpeg, withSegment } from './pictures.ts';
import { withMovieBoxes, xmpOf } from './positions.ts';

const SIZE = { width: 96, height: 64 };
const FRAME_SECONDS = 0.25;
const SILENT_OPUS = Buffer.of(0xf8, 0xff, 0xfe);

/** Exp-Golomb, as a string of bits. */
const golomb = (value) =>
  (value + 1).toString(2).padStart(2 * (value + 1).toString(2).length - 1, '0');
const toBytes = (...bits) =>
  Buffer.from(
    bits
      .join('')
      .match(/.{1,8}/g)
      .map((byte) => parseInt(byte.padEnd(8, '0'), 2)),
  );

function h264Settings() {
  const sizes = [SIZE.width / 16 - 1, SIZE.height / 16 - 1].map(golomb);
  const sequence = join(
    [0x67, 66, 0xc0, 30],
    toBytes(...[0, 0, 2, 1].map(golomb), '0', ...sizes, '11001'),
  );
  const picture = join([0x68], toBytes('11001110001110001'));
  return join(
    [1, 66, 0xc0, 30, 0xff, 0xe1],
    be(2, sequence.length),
    sequence,
    [1],
    be(2, picture.length),
    picture,
  );
}

function macroblock([r, g, b]) {
  const luma = 16 + 0.257 * r + 0.504 * g + 0.098 * b;
  const chroma = [-0.148 * r - 0.291 * g + 0.439 * b, 0.439 * r - 0.368 * g - 0.071 * b];
  return join(
    Buffer.alloc(256, Math.round(luma)),
    ...chroma.map((each) => Buffer.alloc(64, Math.round(128 + each))),
  );
}

/** A key frame whose left half has one page's colour, and its right half another's. */
function h264Frame([left, right = left], id) {
  const columns = SIZE.width / 16;
  const header = `1${golomb(7)}10000${golomb(id % 2)}001`;
  const blocks = Array.from({ length: (columns * SIZE.height) / 16 }, (_, at) =>
    join(
      toBytes(at === 0 ? header : '', golomb(25)),
      macroblock(colourOf(at % columns < columns / 2 ? left : right)),
    ),
  );
  const unit = join([0x65], ...blocks, [0x80]);
  return join(be(4, unit.length), unit);
}

/** Each of `frames` lasts a quarter of a second, and is a page's number or a pair of them. */
export async function film(
  frames,
  {
    rotation = 0,
    flip = false,
    tags = {},
    isHevc = false,
    indexFirst = false,
    beforeFrame = join(),
  } = {},
) {
  const Format = Object.keys(tags).length > 0 ? MovOutputFormat : Mp4OutputFormat;
  const format = new Format({ fastStart: indexFirst && 'in-memory', metadataFormat: 'mdta' });
  const output = new Output({ format, target: new BufferTarget() });
  const [video, audio] = [
    new EncodedVideoPacketSource(isHevc ? 'hevc' : 'avc'),
    new EncodedAudioPacketSource('opus'),
  ];
  output.addVideoTrack(video, { rotation, flip });
  output.addAudioTrack(audio);
  const named = Object.entries(tags).map(([name, value]) => [
    name.startsWith('com.') ? name : `com.apple.quicktime.${name}`,
    value,
  ]);
  output.setMetadataTags({ raw: Object.fromEntries(named) });
  await output.start();

  const decoderConfig = {
    ...{ codedWidth: SIZE.width, codedHeight: SIZE.height },
    codec: isHevc ? 'hvc1.1.6.L30.B0' : 'avc1.42c01e',
    description: isHevc ? Buffer.from(HEVC.settings, 'base64') : h264Settings(),
    colorSpace: {
      primaries: 'bt709',
      transfer: 'iec61966-2-1',
      matrix: 'smpte170m',
      fullRange: isHevc,
    },
  };
  for (const [at, colours] of frames.entries()) {
    const data = isHevc ? Buffer.from(HEVC.frame, 'base64') : h264Frame([colours].flat(), at);
    await video.add(
      new EncodedPacket(join(beforeFrame, data), 'key', at * FRAME_SECONDS, FRAME_SECONDS),
      {
        decoderConfig,
      },
    );
  }
  const description = join('OpusHead', [1, 1], le(2, 0), le(4, 48_000), le(2, 0), [0]);
  const sound = { codec: 'opus', numberOfChannels: 1, sampleRate: 48_000, description };
  for (let at = 0; (at + 1) * 0.02 <= frames.length * FRAME_SECONDS; at++)
    await audio.add(new EncodedPacket(SILENT_OPUS, 'key', at * 0.02, 0.02), {
      decoderConfig: sound,
    });
  await output.finalize();
  return Buffer.from(output.target.buffer);
}

export const lasting = (seconds, frame) => Array(seconds / FRAME_SECONDS).fill(frame);

/** Sets the time in a film's header, in seconds from 1904. */
export function withHeaderTime(bytes, seconds) {
  const at = bytes.indexOf('mvhd') + 4;
  be(bytes[at] === 1 ? 8 : 4, seconds).copy(bytes, at + 4);
  return bytes;
}

export const undatedFilm = async () => withHeaderTime(await film([1]), 0);

/** A film whose header says this, in UTC. */
export const filmOf = async (utc, options?, seconds = 1) =>
  withHeaderTime(
    await film(lasting(seconds, 1), options),
    Date.parse(`${utc}Z`) / 1000 + 2_082_844_800,
  );

/** Its one frame is only a header, as nothing here decodes VP8. */
export async function webm(tags) {
  const output = new Output({ format: new WebMOutputFormat(), target: new BufferTarget() });
  const video = new EncodedVideoPacketSource('vp8');
  output.addVideoTrack(video);
  output.setMetadataTags(tags);
  await output.start();
  const decoderConfig = { codec: 'vp8', codedWidth: SIZE.width, codedHeight: SIZE.height };
  const frame = join([0x10, 0, 0, 0x9d, 1, 0x2a], le(2, SIZE.width, SIZE.height));
  await video.add(new EncodedPacket(frame, 'key', 0, 1), { decoderConfig });
  await output.finalize();
  return Buffer.from(output.target.buffer);
}

const exifTime = (time) => time.replace('T', ' ').replaceAll('-', ':');
const thumbnailAt = (time) =>
  join(
    '\xff\xd8\xff\xe1\0\0Exif\0\0',
    tiff({ 34665: join(le(2, 1, 36867, 2), le(4, 20, 44, 0), exifTime(time), [0]) }),
  );

/** Where makers put a film's local time, and whether that is inside its index. */
export const CLOCKS = {
  "Canon's thumbnail": (time) => [box('udta', box('CNTH', box('CNDA', thumbnailAt(time)))), true],
  "Canon's own box": (time) => [
    uuidBox(
      '85c0b687820f11e08111f4ce462b6a48',
      box('CMT1', tiff({ 271: 'Canon' })),
      box('CMT2', tiff({ 36867: exifTime(time) })),
    ),
    true,
  ],
  "Sony's XML": (time) => [
    box(
      'meta',
      be(4, 0),
      box(
        'xml ',
        be(4, 0),
        `<NonRealTimeMeta><CreationDate value="${time}+09:00"/></NonRealTimeMeta>`,
      ),
    ),
    false,
  ],
  '©day': (time) => [box('udta', box('©day', be(2, time.length + 5, 0), time, '+0900')), true],
  'XMP in an MP4': (time) => [
    uuidBox('be7acfcb97a942e89c71999491e3afac', xmpOf(`exif:DateTimeOriginal="${time}"`)),
    false,
  ],
  'XMP in a MOV': (time) => [
    box('udta', box('XMP_', xmpOf(`photoshop:DateCreated="${time}+09:00"`))),
    true,
  ],
};

export function withClock(bytes, [added, isInIndex]) {
  return isInIndex ? withMovieBoxes(bytes, added) : join(bytes, added);
}

/** 3GPP's box for a position. */
export const loci = (name, latitude, longitude) =>
  box(
    'udta',
    box(
      'loci',
      be(4, 0),
      be(2, 0x15c7),
      name,
      [0],
      be(4, ...[longitude, latitude, 0].map((each) => Math.round(each * 65536) >>> 0)),
      'earth\0\0',
    ),
  );

/** A JPEG with the maker note of an iPhone's Live Photo. */
export async function liveStill(number, id) {
  const note = join('Apple iOS\0\0\x01MM', be(2, 1, 0x11, 2), be(4, 37, 32, 0), id, [0]);
  return withSegment(await jpeg(number, 96, 64), 0xe1, join('Exif\0\0', tiff([]), note));
}

export async function googleMotionPhoto(number, frames) {
  const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description xmlns:GCamera="http://ns.google.com/photos/1.0/camera/" GCamera:MotionPhoto="1"/></rdf:RDF></x:xmpmeta>`;
  return join(await flat(number, 96, 64).withXmp(xmp).jpeg().toBuffer(), await film(frames));
}

const stillBy = (Make, number) =>
  flat(number, 96, 64).withExif({ IFD0: { Make } }).jpeg().toBuffer();

export async function huaweiMotionPhoto(number, frames) {
  const inner = await film(frames);
  return join(
    await stillBy('HUAWEI', number),
    inner,
    '0:1000'.padEnd(20),
    `LIVE_${inner.length}`.padEnd(20),
  );
}

export async function samsungMotionPhoto(number, frames, make = 'samsung') {
  const still = await stillBy(make, number);
  const field = join(le(2, 0, 0x0a30), le(4, 16), 'MotionPhoto_Data', await film(frames));
  const table = join('SEFH', le(4, 106, 1), le(2, 0, 0x0a30), le(4, field.length, field.length));
  return join(still, field, table, le(4, table.length), 'SEFT');
}
