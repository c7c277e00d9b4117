/** Damages a sound file in the ways that find faults in parsers. The same seed gives the same damage. */

const MAX_BYTES = 2 ** 20;
const EDGE_NUMBERS = [
  0,
  1,
  7,
  8,
  9,
  16,
  0x7f,
  0xff,
  0x7fff,
  0xffff,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 8,
  2 ** 32 - 1,
];
const TOKENS = [
  ...'<>&"\'{}[](),;:\\/\0\n -.9',
  '<a>',
  '</a>',
  '<![CDATA[',
  '<!--',
  'null',
  '1e999',
  '"__proto__"',
  '"uri":',
];

type Random = (below: number) => number;

export function seeded(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (below) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % Math.max(1, below);
  };
}

function mutated(bytes: Buffer, random: Random): Buffer {
  // Indexes and directories lie at a file's two ends.
  const near = random(Math.min(bytes.length, 1500));
  const at = [random(bytes.length), near, Math.max(0, bytes.length - 1 - near)][random(3)];
  const piece = bytes.subarray(at, at + 1 + random(2 ** random(10)));
  const token = Buffer.from(TOKENS[random(TOKENS.length)]);
  const number = Buffer.alloc(4);
  number[random(2) ? 'writeUInt32BE' : 'writeUInt32LE'](EDGE_NUMBERS[random(EDGE_NUMBERS.length)]);
  const splice = (added: Buffer, removed: number): Buffer =>
    Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  // A long run shows what takes more than linear time.
  const repeated = (unit: Buffer): Buffer =>
    unit.length
      ? Buffer.alloc(unit.length * random(MAX_BYTES / 4 ** random(6) / unit.length), unit)
      : unit;
  const changes = [
    () => splice(Buffer.of(random(256)), 1),
    () => splice(Buffer.of(bytes[at] ^ (1 << random(8))), 1),
    () => splice(number, 4),
    () => splice(number, 4),
    () => splice(number.subarray(2), 2),
    () => splice(token, random(2)),
    () => splice(Buffer.alloc(0), piece.length),
    () => splice(bytes.subarray(random(bytes.length)).subarray(0, piece.length), piece.length),
    () => splice(repeated(random(2) ? piece : token), 0),
    () => bytes.subarray(0, at),
  ];
  return changes[random(changes.length)]().subarray(0, 2 * MAX_BYTES);
}

export function mutate(file: Buffer, random: Random): Buffer {
  let bytes = file;
  for (let left = 1 + random(4); left > 0; left--) bytes = mutated(bytes, random);
  return bytes;
}
