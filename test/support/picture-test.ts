import * as fc from 'fast-check';
import { expect } from 'vitest';
import { exportPicture, renderThumbnail } from '../../src/main/imaging/render.ts';
import { test as base } from './engine-test.ts';
import { numberOf, pixelOf } from './pictures.ts';

export const test = base.extend({
  sourceOf: ({ workspace }, use) => {
    let count = 0;
    return use(async (content) => {
      const { length: size } = await content;
      const span = { path: await workspace.file(`picture-${count++}`, content), start: 0, size };
      return { size, location: { format: 'plain', span } };
    });
  },
});

/** A file with some of its first `reach` bytes changed, and perhaps cut short. */
export function damaged(file, reach = file.length) {
  const changes = fc.array(fc.tuple(fc.nat(reach - 1), fc.nat(255)), { maxLength: 8 });
  return fc.tuple(changes, fc.option(fc.nat(file.length), { freq: 2 })).map(([edits, length]) => {
    const bytes = Buffer.from(file);
    for (const [at, value] of edits) bytes[at] = value;
    return bytes.subarray(0, length ?? undefined);
  });
}

export const asPng = async (source, options = {}) =>
  (await exportPicture({ source, box: {}, rotation: 0, format: 'png', ...options })).bytes;
export const thumbnailOf = async (source) => (await renderThumbnail({ source, size: 48 })).bytes;

/** Damage gives a picture or a refusal, ours or libvips's, and never a RangeError or a TypeError. */
export function expectDamageSurvived(file, sourceOf) {
  return fc.assert(
    fc.asyncProperty(damaged(file), async (bytes) => {
      const outcome = await thumbnailOf(await sourceOf(bytes)).catch((error) => error);
      expect(['Buffer', 'ZipleafError', 'Error']).toContain(outcome.constructor.name);
    }),
  );
}

const CORNERS = [[0.2, 0.2], [0.8, 0.2], [0.2, 0.8], [0.8, 0.8]]; // prettier-ignore

/** The page number whose colour each quarter of a picture has. */
export const cornersOf = (picture) =>
  Promise.all(CORNERS.map(async ([x, y]) => numberOf(await pixelOf(picture, x, y))));
