/** A film's first frame. Of the video codecs, only HEVC can be decoded here, as a HEIC. */
import {
  BufferTarget,
  type EncodedPacket,
  EncodedPacketSink,
  EncodedVideoPacketSource,
  type InputVideoTrack,
  Mp4OutputFormat,
  Output,
  type VideoCodec,
  WebMOutputFormat,
} from 'mediabunny';
import { ZipleafError } from '../../../shared/errors.ts';
import type { EntryBytes } from '../../containers/read.ts';
import type { Loaded } from '../decoders/decoder.ts';
import { identify } from '../decoders/identify.ts';
import type { Picture } from '../jobs.ts';
import { withFilm } from './film.ts';

interface Frame {
  track: InputVideoTrack;
  codec: VideoCodec;
  config: VideoDecoderConfig;
  packet: EncodedPacket;
}

/** ITU-T H.273's numbers for what WebCodecs names. The defaults are those of HD video. */
const COLOUR_CODES: Record<string, Partial<Record<string, number>>> = {
  primaries: { bt2020: 9, smpte432: 12 },
  transfer: { pq: 16, hlg: 18 },
  matrix: { bt470bg: 5, smpte170m: 6, 'bt2020-ncl': 9 },
};

function numbers(byteLength: number, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(byteLength * values.length);
  values.forEach((value, at) => bytes.writeUIntBE(value, at * byteLength, byteLength));
  return bytes;
}

function box(type: string, ...parts: (Uint8Array | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([numbers(4, body.length + 8), Buffer.from(type), body]);
}

/** The least that ISO 23008-12 asks of a file of one picture. A zero word is a version and flags. */
function asHeic({ config, packet }: Frame): Buffer {
  const { codedWidth = 0, codedHeight = 0, colorSpace = {} } = config;
  const colours = (['primaries', 'transfer', 'matrix'] as const).map(
    (name) => COLOUR_CODES[name]?.[colorSpace[name] ?? ''] ?? 1,
  );
  const properties = [
    box('hvcC', config.description as Uint8Array),
    box('ispe', numbers(4, 0, codedWidth, codedHeight)),
    box('colr', 'nclx', numbers(2, ...colours), numbers(1, colorSpace.fullRange ? 0x80 : 0)),
  ];
  const head = (dataOffset: number): Buffer[] => [
    box('ftyp', 'heic', numbers(4, 0), 'mif1heic'),
    box(
      'meta',
      numbers(4, 0),
      box('hdlr', numbers(4, 0, 0), 'pict', Buffer.alloc(13)),
      box('pitm', numbers(4, 0), numbers(2, 1)),
      box(
        'iloc',
        numbers(4, 0),
        numbers(2, 0x4400, 1, 1, 0, 1),
        numbers(4, dataOffset, packet.data.length),
      ),
      box(
        'iinf',
        numbers(4, 0),
        numbers(2, 1),
        box('infe', numbers(4, 2 << 24), numbers(2, 1, 0), 'hvc1\0'),
      ),
      box(
        'iprp',
        box('ipco', ...properties),
        box('ipma', numbers(4, 0, 1), numbers(2, 1), numbers(1, 3, 0x81, 2, 3)),
      ),
    ),
  ];
  return Buffer.concat([...head(Buffer.concat(head(0)).length + 8), box('mdat', packet.data)]);
}

async function decodeHevc(frame: Frame): Promise<Loaded> {
  const { track } = frame;
  const bytes = asHeic(frame);
  const { decoder, header } = await identify(bytes);
  const [rotation, isMirrored] = [await track.getRotation(), await track.getFlip()];
  // A film is turned and then mirrored, and sharp mirrors first.
  const image = (await decoder.decode(bytes, 1))
    .flop(isMirrored)
    .rotate(isMirrored ? -rotation : rotation);
  const size = { width: await track.getDisplayWidth(), height: await track.getDisplayHeight() };
  return { header: { ...header, ...size }, isCostly: true, decode: () => Promise.resolve(image) };
}

async function asFilmOfOneFrame({ track, codec, config, packet }: Frame): Promise<Picture> {
  const format = codec === 'vp8' ? new WebMOutputFormat() : new Mp4OutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new EncodedVideoPacketSource(codec);
  output.addVideoTrack(source, {
    rotation: await track.getRotation(),
    flip: await track.getFlip(),
  });
  await output.start();
  await source.add(packet.clone({ timestamp: 0, duration: 1 }), { decoderConfig: config });
  await output.finalize();
  return { type: format.mimeType, bytes: Buffer.from(output.target.buffer ?? new ArrayBuffer(0)) };
}

/** The frame, ready to scale; or else a film of that frame alone, which a window can decode. */
export function readPoster(
  source: EntryBytes,
  onProgress?: () => unknown,
): Promise<Loaded | Picture> {
  return withFilm(source, onProgress, async ({ track }) => {
    const [codec, config] = [await track.getCodec(), await track.getDecoderConfig()];
    const packet = await new EncodedPacketSink(track).getFirstKeyPacket();
    if (!codec || !config || !packet)
      throw new ZipleafError('unsupported', { key: 'firstFrameUnreadable' });
    const frame = { track, codec, config, packet };
    const decoded = codec === 'hevc' && (await decodeHevc(frame).catch(() => undefined));
    return decoded || asFilmOfOneFrame(frame);
  });
}
