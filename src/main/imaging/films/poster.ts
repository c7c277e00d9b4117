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
import { numbers, writeBox, writeHeif } from '../decoders/heif-writer.ts';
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

function asHeic({ config, packet }: Frame): Buffer {
  const { codedWidth = 0, codedHeight = 0, colorSpace = {} } = config;
  const colours = (['primaries', 'transfer', 'matrix'] as const).map(
    (name) => COLOUR_CODES[name]?.[colorSpace[name] ?? ''] ?? 1,
  );
  const properties = [
    writeBox('hvcC', config.description as Uint8Array),
    writeBox('ispe', numbers(4, 0, codedWidth, codedHeight)),
    writeBox('colr', 'nclx', numbers(2, ...colours), numbers(1, colorSpace.fullRange ? 0x80 : 0)),
  ];
  return writeHeif('hvc1', { data: packet.data, properties });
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
