import { basename, dirname, extname, join } from 'node:path';
import sharp from 'sharp';
import Tesseract from 'tesseract.js';
import { messageOf, ZipleafError } from '../../shared/errors.ts';
import type { Rotation, Size } from '../../shared/model/item.ts';
import { areaOf, type Rect } from '../../shared/model/regions.ts';
import { type PageText, tidied, turnedText, type Word } from '../../shared/text/model.ts';
import type { EntryBytes } from '../containers/read.ts';
import { loadPicture } from '../imaging/load.ts';

/** Small print is lost below the first; above the second, time grows and accuracy does not. */
const MIN_PIXELS = 2e6;
const MAX_PIXELS = 10e6;
const MAX_ENLARGEMENT = 3;

const ROTATIONS: readonly Rotation[] = [0, 90, 270, 180];
/** Out of 100. Letters that are upside down are seldom read with more. */
const SURE_CONFIDENCE = 75;
/** Fewer sure characters than this say nothing of which way up a page is. */
const MIN_SURE = 8;
/** A part of this size is enough to try the other ways round on. */
const SAMPLE_SIDE = 1000;

export interface Recogniser {
  recognise: (source: EntryBytes) => Promise<PageText>;
}

function startTesseract(languageFile: string): Promise<Tesseract.Worker> {
  const [, language = '', gzip] = /^(.*)\.traineddata(\.gz)?$/.exec(basename(languageFile)) ?? [];
  // The two entries lie side by side, in the sources and in the build.
  const [, entry = ''] = process.argv;
  return new Promise((resolve, reject) => {
    const options = {
      // Without a local path it would download the language, and keep a copy where it was run.
      langPath: dirname(languageFile),
      workerPath: join(dirname(entry), `tesseract-thread${extname(entry)}`),
      cacheMethod: 'none',
      gzip: Boolean(gzip),
      // A language that fails to load is reported here only; the promise never settles.
      errorHandler: reject,
    };
    Tesseract.createWorker(language, Tesseract.OEM.LSTM_ONLY, options).then(resolve, reject);
  });
}

/** One byte a pixel. */
interface GreyPicture extends Size {
  pixels: Buffer;
}

interface Reading {
  text: PageText;
  /** How many characters were read with confidence, in words that lie along their lines. */
  sure: number;
  /** How many were read in all. */
  total: number;
}

async function greyPicture(source: EntryBytes): Promise<GreyPicture> {
  const { decode, header } = await loadPicture(source);
  const area = areaOf(header);
  const wanted = Math.sqrt(Math.max(MIN_PIXELS, Math.min(area, MAX_PIXELS)) / area);
  const scale = Math.min(wanted, MAX_ENLARGEMENT);
  const [width, height] = [Math.ceil(header.width * scale), Math.ceil(header.height * scale)];
  const image = (await decode(scale)).resize({ width, height, fit: 'fill' });
  const pixels = await image.flatten({ background: 'white' }).toColourspace('b-w').raw().toBuffer();
  return { pixels, width, height };
}

/** A square around the middle of what was taken for words, or of the page. */
function sampleOf({ width, height, paragraphs }: PageText): Rect {
  const boxes = paragraphs.flat(2).map(({ box }) => box);
  const along = (side: 0 | 1, length: number): [start: number, length: number] => {
    const middle = boxes.map((box) => box[side]).sort((a, b) => a - b)[boxes.length >> 1];
    const kept = Math.min(length, SAMPLE_SIDE);
    return [
      Math.max(0, Math.min(Math.round((middle ?? length / 2) - kept / 2), length - kept)),
      kept,
    ];
  };
  const [[left, across], [top, down]] = [along(0, width), along(1, height)];
  return { left, top, width: across, height: down };
}

export async function createRecogniser(languageFile: string): Promise<Recogniser> {
  sharp.cache(false);
  const tesseract = await startTesseract(languageFile).catch((error: unknown) => {
    throw new ZipleafError(
      'bad-request',
      { key: 'languageNotLoaded', detail: messageOf(error) },
      basename(languageFile),
    );
  });
  // The default takes the page for one block of text, and would read across columns.
  await tesseract.setParameters({ tessedit_pageseg_mode: Tesseract.PSM.AUTO });

  const readsDownwards = /_vert\./.test(basename(languageFile));

  async function read(
    { pixels, width, height }: GreyPicture,
    rotation: Rotation,
    part?: Rect,
  ): Promise<Reading> {
    const image = sharp(pixels, { raw: { width, height, channels: 1 } });
    const turned = (part ? image.extract(part) : image).rotate(rotation).toColourspace('b-w');
    const { data: png, info } = await turned
      .png({ compressionLevel: 0 })
      .toBuffer({ resolveWithObject: true });
    const { data } = await tesseract.recognize(png, {}, { text: false, blocks: true });
    const found = (data.blocks ?? []).flatMap((block) => block.paragraphs);
    const reading = { sure: 0, total: 0 };
    for (const { bbox, words } of found.flatMap(({ lines }) => lines)) {
      // Tesseract reads some sideways lines by itself, but then not in their order.
      const isAlong = readsDownwards || bbox.x1 - bbox.x0 >= bbox.y1 - bbox.y0;
      for (const { text, confidence } of words) {
        reading.total += text.length;
        if (isAlong && confidence >= SURE_CONFIDENCE) reading.sure += text.length;
      }
    }
    const paragraphs = found.map(({ lines }) =>
      lines.map(({ words }) =>
        words.map(({ text, bbox: { x0, y0, x1, y1 } }): Word => ({ text, box: [x0, y0, x1, y1] })),
      ),
    );
    const text = { width: info.width, height: info.height, paragraphs: tidied(paragraphs) };
    return { ...reading, text: turnedText(text, 360 - rotation) };
  }

  /** The pages of a book were mostly photographed the same way round. */
  let usual: Rotation = 0;

  return {
    async recognise(source) {
      const picture = await greyPicture(source);
      const first = await read(picture, usual);
      if (first.sure >= MIN_SURE && first.sure >= first.total / 2) return first.text;

      const sample = sampleOf(first.text);
      let best = { rotation: usual, sure: 0 };
      for (const rotation of [usual, ...ROTATIONS.filter((other) => other !== usual)]) {
        const { sure } = await read(picture, rotation, sample);
        if (sure > best.sure) best = { rotation, sure };
      }
      if (best.rotation === usual) return first.text;
      const second = await read(picture, best.rotation);
      if (second.sure < MIN_SURE || second.sure <= first.sure) return first.text;
      usual = best.rotation;
      return second.text;
    },
  };
}
