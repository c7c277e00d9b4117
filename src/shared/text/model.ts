/** The one model of recognised text, whatever file or engine it came from. */
import type { Cause } from '../causes.ts';
import type { Rotation, Size } from '../model/item.ts';

export type Box = [left: number, top: number, right: number, bottom: number];

export interface Word {
  text: string;
  box: Box;
  /** If a line breaks a word here: whether its book shows the hyphen to be the word's own. */
  keepsHyphen?: boolean;
}

export type Line = Word[];
export type Paragraph = Line[];

/** In reading order. The size is that of the picture on which the boxes were measured. */
export interface PageText extends Size {
  paragraphs: Paragraph[];
  /** How far the picture must be turned clockwise for its text to be upright, if at all. */
  rotation?: Rotation;
}

/** A stretch of text, and which parts of it matched. */
export type Snippet = { text: string; isMatch: boolean }[];

export interface Hit {
  index: number;
  snippet: Snippet;
  /** In the page's pixels. */
  boxes: Box[];
}

export interface TextStatus {
  /** `file`: it came with the item. `recognised`: Zipleaf made it. */
  origin: 'file' | 'recognised' | null;
  /** How many pages have been read or recognised so far, blank ones included. */
  pages: number;
  work: { kind: 'reading' | 'recognising'; fraction: number } | null;
  /** The language in which pages were last recognised. */
  language: string | null;
  warnings: Cause[];
}

export function enclosing(boxes: readonly Box[]): Box {
  return boxes.reduce<Box>(
    (all, box) => [
      Math.min(all[0], box[0]),
      Math.min(all[1], box[1]),
      Math.max(all[2], box[2]),
      Math.max(all[3], box[3]),
    ],
    [Infinity, Infinity, -Infinity, -Infinity],
  );
}

/** A line that is this much thicker than its thickest word runs at a slant. */
export const MAX_LEVEL_RATIO = 1.5;

export interface LineBand {
  lineTop: number;
  lineBottom: number;
  /** The height of its tallest word. */
  tallest: number;
  isLevel: boolean;
}

/** The band of a page that a row of words takes up. */
export function lineBand(row: readonly Box[]): LineBand {
  const [, lineTop, , lineBottom] = enclosing(row);
  const tallest = row.reduce((most, [, top, , bottom]) => Math.max(most, bottom - top), -Infinity);
  const isLevel = lineBottom - lineTop <= MAX_LEVEL_RATIO * tallest;
  return { lineTop, lineBottom, tallest, isLevel };
}

export function transposed([left, top, right, bottom]: Box): Box {
  return [top, left, bottom, right];
}

/** The same text on a picture of another size. Text with no size of its own is taken to fit. */
export function scaledTo(text: PageText, { width, height }: Size): PageText {
  const [across, down] = [width / (text.width || width), height / (text.height || height)];
  const scale = (word: Word): Word => ({
    ...word,
    box: word.box.map((edge, side) => Math.round(edge * (side % 2 ? down : across))) as Box,
  });
  const paragraphs = text.paragraphs.map((lines) => lines.map((words) => words.map(scale)));
  return { ...text, width, height, paragraphs };
}

/** Where a box lies once its picture, of this size, has been turned clockwise. */
export function turnedBox(box: Box, { width, height }: Size, degrees: number): Box {
  if (degrees % 360 === 0) return box;
  const [left, top, right, bottom] = box;
  const quarter: Box = [height - bottom, left, height - top, right];
  return turnedBox(quarter, { width: height, height: width }, degrees - 90);
}

/** The same text on the picture once that has been turned clockwise. */
export function turnedText(text: PageText, degrees: number): PageText {
  if (degrees % 360 === 0) return text;
  const { width, height, rotation = 0 } = text;
  const turn = (word: Word): Word => ({ ...word, box: turnedBox(word.box, text, degrees) });
  return {
    ...(degrees % 180 === 0 ? { width, height } : { width: height, height: width }),
    paragraphs: text.paragraphs.map((lines) => lines.map((words) => words.map(turn))),
    rotation: (((rotation + 360 - degrees) % 360) as Rotation) || undefined,
  };
}

/** Drops what OCR leaves that is not text: control characters, and empty words, lines and paragraphs. */
export function tidied(paragraphs: Paragraph[]): Paragraph[] {
  const tidy = ({ text, box }: Word): Word[] => {
    const clean = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
    return clean && box.every(Number.isFinite) ? [{ text: clean, box }] : [];
  };
  return paragraphs
    .map((lines) => lines.map((words) => words.flatMap(tidy)).filter((words) => words.length > 0))
    .filter((lines) => lines.length > 0);
}
