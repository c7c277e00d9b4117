/** The readings that dashboard and action cameras put in no track: among the frames, or after them. */
/* eslint-disable no-control-regex -- signatures are bytes */
import { type Blank, SPACE } from './blanks.ts';
import { giveUp } from './search.ts';

/** `end` is where the signature ends. It has mostly captured the reading's size. */
type BlankOf = (end: number, captured: Buffer) => Blank;

/** Each begins with fixed bytes and looks behind for the rest, which is hundreds of times quicker. */
const READINGS: [signature: RegExp, blankOf: BlankOf][] = [
  // A receiver's own sentence, in NMEA.
  [
    /(\$G[A-Z](?:RMC|GGA|GLL),[ -~]{20,80})/g,
    (end, { length }) => ({ start: end - length, length, fill: SPACE }),
  ],
  // Novatek's and others': a `free` box every second.
  [/(\0[^]{3})freeGPS /g, (end, size) => ({ start: end - 4, length: size.readUInt32BE() - 8 })],
  // Tesla's: a message before each frame. It stays a message, so that the stream is still well formed.
  [/\0\0\0([\x05-\xff])\x06\x05(?=[^]B+i)/g, (end, size) => asSpaces(end, size.readUInt8() - 4)],
  [/\0\0\0([\x06-\xff])N\x01\x05(?=[^]B+i)/g, (end, size) => asSpaces(end, size.readUInt8() - 5)],
  // Garmin's: a `uuid` box.
  [
    /uuid\x9bc\x0f\x8dct@\xec\x82\x04\xbc_\xf5\x09\x17\((?<=([^]{4})[^]{20})/g,
    (end, size) => ({ start: end, length: size.readUInt32BE() - 24 }),
  ],
  // Auto-Vox's: a RIFF chunk after the film.
  [/gps0([^]{4})(?=AITG)/g, (end, size) => ({ start: end, length: size.readUInt32LE() })],
  // Insta360's: a trailer that ends with its length, a version and this.
  [
    /8db42d694ccc418790edff439fe026bf(?<=([^]{8})[^]{32})/g,
    (end, size) => ({ start: end - size.readUInt32LE(), length: size.readUInt32LE() }),
  ],
  // A camcorder's coordinates, which share their message with what a decoder needs.
  [/MDPM[^]{1,400}?\xb1[NS][^]{3,5}\xb2[^]{4,6}\xb3[^]{4,6}\xb4[^]{4,6}\xb5[EW]/g, giveUp],
];

/** A message's length, and then its content. */
function asSpaces(start: number, length: number): Blank {
  return { start, length: 1 + length, head: String.fromCharCode(length), fill: SPACE };
}

/** `text` has one character a byte. */
export function readingBlanks(text: string): Blank[] {
  return READINGS.flatMap(([signature, blankOf]) =>
    [...text.matchAll(signature)].map(({ 0: found, 1: captured = '', index }) =>
      blankOf(index + found.length, Buffer.from(captured, 'latin1')),
    ),
  ).filter(({ length }) => length > 0);
}
