import { basename, dirname } from 'node:path';
import sharp from 'sharp';
import Tesseract from 'tesseract.js';
import { messageOf, withFileName, ZipleafError } from '../../shared/errors.ts';
import { type PageText, tidied, type Word } from '../../shared/text/model.ts';
import type { EntryBytes } from '../containers/read.ts';
import { loadPicture } from '../imaging/load.ts';

/** Small print is lost below the first; above the second, time grows and accuracy does not. */
const MIN_PIXELS = 2e6;
const MAX_PIXELS = 10e6;
const MAX_ENLARGEMENT = 3;

export interface Recogniser {
  recognise: (source: EntryBytes) => Promise<PageText>;
}

function startTesseract(languageFile: string): Promise<Tesseract.Worker> {
  const [, language = '', gzip] = /^(.*)\.traineddata(\.gz)?$/.exec(basename(languageFile)) ?? [];
  return new Promise((resolve, reject) => {
    const options = {
      // Without a local path it would download the language, and keep a copy where it was run.
      langPath: dirname(languageFile),
      cacheMethod: 'none',
      gzip: Boolean(gzip),
      // A language that fails to load is reported here only; the promise never settles.
      errorHandler: reject,
    };
    Tesseract.createWorker(language, Tesseract.OEM.LSTM_ONLY, options).then(resolve, reject);
  });
}

async function greyPicture(
  source: EntryBytes,
): Promise<{ png: Buffer; width: number; height: number }> {
  const { decode, header } = await loadPicture(source);
  const pixels = header.width * header.height;
  const wanted = Math.sqrt(Math.max(MIN_PIXELS, Math.min(pixels, MAX_PIXELS)) / pixels);
  const scale = Math.min(wanted, MAX_ENLARGEMENT);
  const [width, height] = [Math.ceil(header.width * scale), Math.ceil(header.height * scale)];
  const image = (await decode(scale)).resize({ width, height, fit: 'fill' });
  const png = await image
    .flatten({ background: 'white' })
    .toColourspace('b-w')
    .png({ compressionLevel: 0 })
    .toBuffer();
  return { png, width, height };
}

export async function createRecogniser(languageFile: string): Promise<Recogniser> {
  sharp.cache(false);
  const tesseract = await startTesseract(languageFile).catch((error: unknown) => {
    const cause = `it is not language data that Tesseract can load (${messageOf(error)})`;
    throw withFileName(basename(languageFile), new ZipleafError('bad-request', cause));
  });
  // The default takes the page for one block of text, and would read across columns.
  await tesseract.setParameters({ tessedit_pageseg_mode: Tesseract.PSM.AUTO });

  return {
    async recognise(source) {
      const { png, width, height } = await greyPicture(source);
      const { data } = await tesseract.recognize(png, {}, { text: false, blocks: true });
      const paragraphs = (data.blocks ?? [])
        .flatMap((block) => block.paragraphs)
        .map(({ lines }) =>
          lines.map(({ words }) =>
            words.map(({ text, bbox: { x0, y0, x1, y1 } }): Word => ({
              text,
              box: [x0, y0, x1, y1],
            })),
          ),
        );
      return { width, height, paragraphs: tidied(paragraphs) };
    },
  };
}
