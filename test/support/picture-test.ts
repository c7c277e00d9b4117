import * as fc from 'fast-check';
import { test as base } from './engine-test.ts';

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
