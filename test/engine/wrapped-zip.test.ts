import { closeSync, openSync, statSync, writeSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { Archives } from '../../src/main/containers/archive.ts';
import { fileEntry } from '../../src/main/containers/file-entry.ts';
import { readEntry } from '../../src/main/containers/read.ts';
import { packed } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';

const GIB = 2 ** 30;
const photos = (...names) => names.map((name) => ({ name: `${name}.jpg`, size: name.length + 4 }));
const film = (name, size, packedSize?) => ({ name: `${name}.mov`, size, packedSize });

/** A sparse ZIP with every number modulo 2^32. A photo holds its own name, and a film is a hole. */
function writeWrapped(path, files, { streamed = false, listed = (all) => all, lost = '' }) {
  const file = openSync(path, 'w');
  let at = 0;
  const put = (...parts) => {
    const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
    at += writeSync(file, bytes, 0, bytes.length, at);
  };
  const directory = files.map(({ name, size, packedSize = size }) => {
    const sizes = packed([4, 0], [4, packedSize], [4, size]);
    const kind = packed([2, 20], [2, streamed ? 8 : 0], [2, packedSize === size ? 0 : 8], [4, 0]);
    const lengths = packed([2, name.length], [2, 0]);
    const offset = packed([10, 0], [4, at]);
    put(
      name === lost ? 'lost' : 'PK\x03\x04',
      kind,
      streamed ? Buffer.alloc(12) : sizes,
      lengths,
      name,
    );
    if (name.endsWith('.jpg')) put(name);
    else at += packedSize;
    if (streamed) put('PK\x07\x08', sizes);
    return ['PK\x01\x02\x14\0', kind, sizes, lengths, offset, name];
  });
  const start = at;
  if (listed) {
    put(...listed(directory).flat());
    const count = [2, files.length];
    put('PK\x05\x06', packed([4, 0], count, count, [4, at - start], [4, start], [2, 0]));
  }
  closeSync(file);
}

const AROUND = [...photos('a'), film('big', 4.5 * GIB), ...photos('b', 'c')];
const SEVERAL = [
  ...[film('first', 9 * GIB), ...photos('a', 'b', 'c'), film('under', 3.5 * GIB), ...photos('d')],
  ...[film('exact', 4 * GIB), film('next', 5 * GIB), ...photos('e', 'f'), film('last', 6 * GIB)],
];

describe.skipIf(process.platform === 'win32')('a ZIP past 4 GiB without ZIP64', () => {
  test.for([
    ['one film between photos', AROUND, {}],
    ['several films', SEVERAL, {}],
    ['sizes after each file', SEVERAL, { streamed: true }],
    ['a deflated film', [film('big', 4.75 * GIB, 4.5 * GIB), ...photos('a')], {}],
    ['a film that packs to under 4 GiB', [film('big', 4.25 * GIB, 3.75 * GIB), ...photos('a')], {}],
    ['its directory out of order', SEVERAL, { listed: (all) => all.toReversed() }],
    ['a damaged photo', [...AROUND, ...photos('d')], { lost: 'd.jpg' }],
    ['no directory', AROUND, { listed: null }],
    ['no directory, and sizes after each file', AROUND, { listed: null, streamed: true }],
  ])(
    'with %s lists and reads',
    { timeout: 120_000 },
    async ([, files, how], { workspace, tools }) => {
      const path = workspace.path('big.zip');
      writeWrapped(path, files, how);
      const { entries } = await new Archives(tools).list(
        fileEntry('big.zip', path, statSync(path)),
      );
      const sizes = (all) => Object.fromEntries(all.map(({ name, size }) => [name, size]));
      expect(sizes(entries)).toEqual(sizes(files));
      for (const entry of entries.filter(({ name }) => name.endsWith('.jpg'))) {
        const text = await readEntry(entry).then(String, ({ code }) => code);
        expect(text).toBe(entry.name === how.lost ? 'damaged' : entry.name);
      }
    },
  );
});
