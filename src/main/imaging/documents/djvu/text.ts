/** The hidden text of a DjVu page: its characters, and a tree of zones that say where they lie. */
import type { Rotation } from '../../../../shared/model/item.ts';
import { orientationOf, oriented } from '../../../../shared/model/regions.ts';
import { MAY_RUN_DOWN } from '../../../../shared/text/flow.ts';
import {
  type Box,
  type Line,
  type PageText,
  turnedBox,
  turnedText,
  type Word,
} from '../../../../shared/text/model.ts';
import type { EntryBytes } from '../../../containers/read.ts';
import { orDamaged, unpackedChunk } from './chunks.ts';
import { readPage } from './directory.ts';
import { infoIn, type PageInfo } from './page-info.ts';

const KIND = { page: 1, paragraph: 4, line: 5, word: 6 };
/** These follow one another downwards, and the other kinds to the right. */
const STACKED = [KIND.page, KIND.paragraph, KIND.line];
const ZONE_BYTES = 17;
const ZERO = 0x8000;
/** Other control characters end paragraphs, regions and columns. */
const LINE_END = /(?!\t)\p{Cc}/u;
/** Letters of scripts that are always written in rows, from the left. */
const FROM_THE_LEFT = /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u;

/** Heights count from the page's bottom, and `start` and `end` count bytes of the text. */
interface Zone extends Record<
  'kind' | 'left' | 'bottom' | 'right' | 'top' | 'start' | 'end',
  number
> {
  children: Zone[];
}

/** A zone's place is given from the one before it, or else from its parent's top left. */
function readZones(bytes: Buffer): Zone {
  let at = 0;
  const read = (parent?: Zone, previous?: Zone): Zone => {
    const kind = bytes.readUInt8(at);
    const [x = 0, y = 0, width = 0, height = 0, skipped = 0] = [1, 3, 5, 7, 9].map(
      (offset) => bytes.readUInt16BE(at + offset) - ZERO,
    );
    const [length, count] = [bytes.readUIntBE(at + 11, 3), bytes.readUIntBE(at + 14, 3)];
    at += ZONE_BYTES;
    let [left, bottom] = [x, y];
    if (previous && STACKED.includes(kind))
      [left, bottom] = [previous.left + x, previous.bottom - y - height];
    else if (previous) [left, bottom] = [previous.right + x, previous.bottom + y];
    else if (parent) [left, bottom] = [parent.left + x, parent.top - y - height];
    const start = skipped + (previous?.end ?? parent?.start ?? 0);
    const zone: Zone = {
      kind,
      left,
      bottom,
      start,
      right: left + width,
      top: bottom + height,
      end: start + length,
      children: [],
    };
    while (zone.children.length < count) zone.children.push(read(zone, zone.children.at(-1)));
    return zone;
  };
  return read();
}

/** The largest zones that are of this kind or a smaller one, or that are not divided. */
function zonesOf(zone: Zone, kind: number): Zone[] {
  const isOwn =
    zone.kind >= kind ||
    zone.children.length === 0 ||
    zone.children.every((child) => child.kind > kind);
  return isOwn ? [zone] : zone.children.flatMap((child) => zonesOf(child, kind));
}

/** Where only a line's place is known, its words share it by their lengths. */
function spread(line: string, [left, top, right, bottom]: Box): Word[] {
  const text = line.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  const across = (at: number): number => Math.round(left + ((right - left) * at) / text.length);
  return [...text.matchAll(/\S+/g)].map(({ 0: word, index }) => ({
    text: word,
    box: [across(index), top, across(index + word.length), bottom],
  }));
}

/** Where only a page's or a paragraph's place is known, its lines share it equally. */
function spreadLines(text: string, [left, top, right, bottom]: Box): Line[] {
  const lines = text.split(LINE_END).filter((line) => /[^\s\p{Cc}]/u.test(line));
  const down = (at: number): number => Math.round(top + ((bottom - top) * at) / lines.length);
  return lines.map((line, at) => spread(line, [left, down(at), right, down(at + 1)]));
}

/** For words that no zone groups into lines. One starts where a word lies back and further down. */
function inLines(words: readonly Word[]): Line[] {
  const lines: Line[] = [];
  for (const [at, word] of words.entries()) {
    const [left, top, , bottom] = word.box;
    const before = words[at - 1]?.box;
    if (!before || (left < before[2] && (top + bottom) / 2 > before[3])) lines.push([]);
    lines.at(-1)?.push(word);
  }
  return lines;
}

/**
 * How far the stored page must be turned for these words or lines to be upright: then they are wide,
 * and each lies after or below the last. Without a sign, it is as far as the page is shown turned.
 */
function rotationOf(pieces: readonly Word[], { stored, rotation: shown }: PageInfo): Rotation {
  const signs = (rotation: Rotation): number =>
    pieces.filter(({ text, box }, at) => {
      const next = pieces[at + 1];
      if (!next || text.trim().length < 3 || MAY_RUN_DOWN.test(text)) return false;
      const [left, top, right, bottom] = turnedBox(box, stored, rotation);
      const [nextLeft, nextTop, , nextBottom] = turnedBox(next.box, stored, rotation);
      const middle = (nextTop + nextBottom) / 2;
      const isAfter = middle > top && nextLeft > left && FROM_THE_LEFT.test(text);
      return right - left > bottom - top && (isAfter || middle > bottom);
    }).length;
  const rotations = [...new Set<Rotation>([shown, 0, 90, 180, 270])];
  const counts = rotations.map(signs);
  return rotations[counts.indexOf(Math.max(...counts))] ?? shown;
}

function textIn(chunk: Buffer, info: PageInfo): PageText {
  const { stored, size } = info;
  const length = chunk.readUIntBE(0, 3);
  const characters = chunk.subarray(3, 3 + length);
  // A byte of version lies between the two. Some files have no zones.
  const zones = chunk.subarray(3 + length + 1);
  if (zones.length === 0) return { ...size, paragraphs: [] };
  const page = readZones(zones);
  const pieceOf = ({ start, end, left, top, right, bottom }: Zone): Word => ({
    text: characters.toString('utf8', start, end),
    box: [left, stored.height - top, right, stored.height - bottom],
  });
  const pieces = zonesOf(page, KIND.word).filter(({ kind }) => kind >= KIND.line);
  const rotation = rotationOf(pieces.map(pieceOf), info);
  const upright = (zone: Zone): [text: string, box: Box] => {
    const { text, box } = pieceOf(zone);
    return [text, turnedBox(box, stored, rotation)];
  };
  const linesOf = (zone: Zone): Line[] => {
    const isLine = zone.kind >= KIND.line;
    if (!isLine && zone.children.length === 0) return spreadLines(...upright(zone));
    const words = zonesOf(zone, KIND.word).flatMap((word) => spread(...upright(word)));
    return isLine ? [words] : inLines(words);
  };
  const paragraphs = zonesOf(page, KIND.paragraph).map((each) =>
    zonesOf(each, KIND.line).flatMap(linesOf),
  );
  const text = { ...oriented(stored, orientationOf(rotation)), paragraphs };
  return turnedText(text, (360 + info.rotation - rotation) % 360);
}

export async function djvuPageText(source: EntryBytes): Promise<PageText> {
  const chunks = await readPage(source);
  const info = infoIn(chunks);
  const chunk = await unpackedChunk(chunks, 'TXT');
  return chunk
    ? orDamaged({ key: 'textUnreadable' }, () => textIn(chunk, info))
    : { ...info.size, paragraphs: [] };
}
