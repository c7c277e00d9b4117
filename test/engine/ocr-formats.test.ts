import * as fc from 'fast-check';
import { describe, expect } from 'vitest';
import { readOcrFile } from '../../src/main/text/ocr-file.ts';
import { abbyy, djvu, hocr, pageText } from '../support/ocr.ts';
import { test } from '../support/picture-test.ts';

const RUNS = { numRuns: 30 };
const letter = fc.constantFrom(...'abcXYZ019éßжλ苔<>&"\'.,-');
const joinedBy = (separator, part, maxLength) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const word = joinedBy('', letter, 5);
const page = fc.oneof(
  fc.constant(''),
  joinedBy('\n\n', joinedBy('\n', joinedBy(' ', word, 4), 3), 2),
);
const book = fc.array(page, { minLength: 1, maxLength: 3 });

async function read(format, entry, pages) {
  const leaves = [...pages.keys()];
  const texts = [];
  try {
    for await (const { index, text } of readOcrFile({
      format,
      entry,
      pageLeaves: leaves,
      leafOrders: [leaves],
    })) {
      texts[index] = text;
    }
    return { texts };
  } catch (error) {
    return { texts, error };
  }
}

describe.for([
  ['DjVu XML', 'djvu', djvu],
  ['hOCR', 'hocr', hocr],
  ['hOCR by character', 'hocr', (pages) => hocr(pages, { byCharacter: true })],
  ['ABBYY 6', 'abbyy', (pages) => abbyy(pages, 6)],
])('%s', ([, format, write]) => {
  test('gives back any words with their boxes', async ({ sourceOf }) => {
    const property = fc.asyncProperty(book, async (pages) => {
      const entry = await sourceOf(Buffer.from(write(pages)));
      expect(await read(format, entry, pages)).toEqual({ texts: pages.map(pageText) });
    });
    await fc.assert(property, RUNS);
  });

  test('cut anywhere gives its whole pages, and then says that it is damaged', async ({
    sourceOf,
  }) => {
    const property = fc.asyncProperty(book, fc.nat(), async (pages, cut) => {
      const file = Buffer.from(write(pages));
      const kept = file.subarray(0, cut % file.length);
      const { texts, error } = await read(format, await sourceOf(kept), pages);
      const pageEnds = /<\/OBJECT>|<\/page>|<\/div><\/div>/g;
      const whole = kept.toString().match(pageEnds)?.length ?? 0;
      expect(texts).toEqual(pages.slice(0, whole).map(pageText));
      expect(error).toMatchObject({ code: 'damaged' });
    });
    await fc.assert(property, RUNS);
  });
});
