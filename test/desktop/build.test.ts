/** Checks of the built files that need no Electron. */
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { parseArguments, toArguments } from '../../src/main/system/launch-arguments.ts';
import { ROOT } from '../support/cli.ts';

/** Every package that a built file imports, at once or on first use, through any of its chunks. */
function packagesReachedBy(file, seen = new Set()) {
  if (seen.has(file)) return [];
  seen.add(file);
  const code = readFileSync(file, 'utf8').replace(/^\s*\/?\*.*$/gm, '');
  const imports = code.matchAll(/(?:\bfrom |\bimport[ (]|\brequire\()"([^"]+)"/g);
  return [...imports].flatMap(([, name]) =>
    name.startsWith('.') ? packagesReachedBy(join(dirname(file), name), seen) : [name],
  );
}

test("only decoders load sharp, and Electron's main thread does not load SQLite", () => {
  const reached = (entry) => new Set(packagesReachedBy(join(ROOT, 'out/main', entry)));
  const uses = (entry) =>
    ['electron', 'sharp', 'better-sqlite3'].filter((name) => reached(entry).has(name));
  expect(uses('index.cjs')).toEqual(['electron']);
  expect(uses('engine-worker.cjs')).toEqual(['better-sqlite3']);
  expect(uses('cli.js')).toEqual(['better-sqlite3']);
  expect(uses('worker.cjs')).toEqual(['sharp']);
  expect(uses('archive-worker.cjs')).toEqual([]);
});

test('the preload runs with nothing but `electron`, and hands the page no event', () => {
  const [exposed, listeners] = [{}, new Map()];
  const electron = {
    contextBridge: { exposeInMainWorld: (name, api) => (exposed[name] = api) },
    ipcRenderer: {
      setMaxListeners: () => undefined,
      on: (channel, listener) => listeners.set(channel, listener),
      removeListener: (channel) => listeners.delete(channel),
    },
  };
  const require = (name) => (name === 'electron' ? electron : expect.unreachable(name));
  runInNewContext(readFileSync(join(ROOT, 'out/preload/index.cjs'), 'utf8'), { require });

  const heard = [];
  const stop = exposed.zipleaf.listen((...args) => heard.push(args));
  listeners.get('engine:event')({ sender: 'ipcRenderer' }, 'payload');
  stop();
  expect([heard, listeners.size]).toEqual([[['payload']], 0]);
});

const HERE = resolve('/here');
const at = (name) => join(HERE, name);

test.for([
  ['packaged', ['zipleaf', 'a.zip', '--no-sandbox'], false, { paths: [at('a.zip')] }],
  [
    'unpackaged, after switches',
    ['electron', '--inspect=0', '.', 'a.zip'],
    true,
    { paths: [at('a.zip')] },
  ],
  [
    'a file URL',
    ['zipleaf', pathToFileURL(at('a é#.zip')).href],
    false,
    { paths: [at('a é#.zip')] },
  ],
  [
    'options',
    ['zipleaf', '--delay', '2.5', '--slideshow', 'a'],
    false,
    { delay: 2.5, slideshow: true, paths: [at('a')] },
  ],
  ['a delay out of range', ['zipleaf', '--delay=0'], false, { paths: [] }],
  ['a name like a switch', ['zipleaf', '--', '--random'], false, { paths: [at('--random')] }],
])('arguments: %s', ([, argv, isUnpackaged, launch]) => {
  expect(parseArguments(argv, HERE, isUnpackaged)).toEqual(launch);
});

test('the launcher spells a launch as the shell reads it', () => {
  const launch = {
    paths: [at('a b.zip')],
    slideshow: true,
    random: true,
    fullscreen: true,
    delay: 0.5,
  };
  expect(
    parseArguments(['electron', '--no-sandbox', ROOT, ...toArguments(launch)], '/', true),
  ).toEqual(launch);
});
