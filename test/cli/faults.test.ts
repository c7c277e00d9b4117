import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { fallbackFolder } from '../../src/main/containers/fallback-folder.ts';
import { ROOT, spawnZipleaf, startServer, zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import {
  EVERYTHING,
  everythingIn,
  makeEverything,
  plainAlbum,
  withSqlite,
} from '../support/faults.ts';
import { zip } from '../support/files.ts';
import { meta, mosses, photos } from '../support/items.ts';
import { hocr, printed } from '../support/ocr.ts';
import { jpeg, withIptc } from '../support/pictures.ts';

const onPosix = test.skipIf(process.platform === 'win32');
const source = (path) => JSON.stringify(pathToFileURL(join(ROOT, 'src/main', path)).href);
const runScript = (script) => spawn(process.execPath, ['--input-type=module', '-e', script]);

/** Those that have died and wait to be collected do not count. */
function liveProcesses() {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'));
}

const childrenOf = ({ pid }) =>
  liveProcesses().flatMap(([child, parent]) => (Number(parent) === pid ? child : []));

async function killAndOutliveWorkers(parent) {
  const workers = childrenOf(parent);
  expect(workers).not.toEqual([]);
  const left = () => liveProcesses().filter(([pid]) => workers.includes(pid));
  onTestFinished(() => left().forEach(([pid]) => process.kill(Number(pid), 'SIGKILL')));
  parent.kill('SIGKILL');
  await once(parent, 'exit');
  await vi.waitUntil(() => left().length === 0, 10_000);
}

onPosix('a worker that never yields does not outlive a killed parent', async ({ workspace }) => {
  const script = await workspace.file(
    'stuck.mjs',
    `import { serveJobs } from ${source('processes/serve-jobs.ts')};
     await serveJobs(async (job, sendPart) => { await sendPart({}); for (;;); });`,
  );
  const parent = runScript(`import { ProcessPool } from ${source('processes/process-pool.ts')};
    const command = { node: process.execPath, script: ${JSON.stringify(script)} };
    await new ProcessPool({ ...command, timeoutMs: 60_000 }).run({}, { onPart: () => console.log('stuck') });`);
  await once(parent.stdout, 'data');
  expect(childrenOf(parent)).toHaveLength(1);
  await killAndOutliveWorkers(parent);
});

onPosix.for([
  ['index', 'pages', () => photos(60, 1200, 900)],
  [
    'ocr',
    'texts',
    () =>
      Object.fromEntries([...'abcdefgh'].map((name) => [`${name}.png`, printed(`Peat ${name}`)])),
  ],
])(
  'a killed %s leaves no worker, and the next start clears up and has lost nothing',
  async ([command, table, files], { workspace, openEngine }) => {
    const [file, album] = [join(workspace.home, 'library.db'), await plainAlbum(workspace)];
    const before = openEngine();
    await makeEverything(before, album);
    before.close();
    const count = () =>
      withSqlite(file, (db) => db.prepare(`SELECT count(*) FROM ${table}`).pluck().get());
    const atFirst = count();

    await workspace.file('a.zip', zip({ 'in.zip': zip(files()) }));
    const child = spawnZipleaf(workspace, [command, 'a.zip']);
    await vi.waitUntil(() => count() > atFirst, { timeout: 25_000, interval: 10 });
    await killAndOutliveWorkers(child);
    expect(readdirSync(join(workspace.home, 'scratch'))).toEqual([String(child.pid)]);

    const found = await everythingIn(openEngine(), album);
    expect(found).toEqual({ ...EVERYTHING, shelf: expect.arrayContaining(EVERYTHING.shelf) });
    expect(readdirSync(join(workspace.home, 'scratch'))).toEqual([]);
    expect(count()).toBeGreaterThan(atFirst);
  },
);

test('the draft of a killed saving is removed by the next start, and nothing else is', async ({
  workspace,
  openEngine,
}) => {
  const folder = await workspace.folder('out', { '.zipleaf-notes.part': 'mine' });
  const child = runScript(`import { ScratchFolder } from ${source('containers/scratch-folder.ts')};
    import { writeNewFile } from ${source('engine/export/new-file.ts')};
    const [home, folder] = ${JSON.stringify([workspace.home, folder])};
    await new ScratchFolder(home).expectDraftsIn(folder);
    await writeNewFile(folder, 'a.zip', (async function* () {
      yield Buffer.from('half');
      process.kill(process.pid, 'SIGKILL');
    })());`);
  await once(child, 'exit');
  expect(readdirSync(folder)).toHaveLength(2);
  openEngine();
  expect(readdirSync(folder)).toEqual(['.zipleaf-notes.part']);
});

test('processes that create and fill one library at once lose nothing', async ({ workspace }) => {
  const file = join(workspace.home, 'library.db');
  const children = Array.from({ length: 3 }, () =>
    runScript(`import { LibraryFile } from ${source('engine/db/library-file.ts')};
      import { Marks } from ${source('engine/db/marks.ts')};
      console.log('ready');
      await process.stdin.toArray();
      const file = new LibraryFile(${JSON.stringify({ data: workspace.home, cache: workspace.home })},
        { onWarning: console.error, onSaving: console.error, onIndexLost() {} });
      const store = new Marks(file.connection, 'book');
      for (let count = 0; count < 50; count++)
        store.edit(['bookmark'], (all) => [...all, { name: 'bookmark', value: String(all.length), madeAt: 0 }]);
      file.close();`),
  );
  await Promise.all(children.map(({ stdout }) => once(stdout, 'data')));
  for (const { stdin } of children) stdin.end();
  expect(await Promise.all(children.map(({ stderr }) => text(stderr)))).toEqual(['', '', '']);
  const notes = (db) => db.prepare('SELECT count(DISTINCT value) FROM marks').pluck().get();
  expect(withSqlite(file, notes)).toBe(150);
  expect(withSqlite(join(workspace.home, 'library-backup.db'), notes)).toBe(150);
});

test('with no home to write to, a command works and warns', async ({ workspace }) => {
  writeFileSync(workspace.home, 'a file in its way');
  onTestFinished(() => rmSync(fallbackFolder(workspace.home), { recursive: true, force: true }));
  await workspace.file('a.zip', zip({ 'in.zip': zip(photos(2)) }));
  const { status, stderr } = await zipleaf(workspace, ['page', 'a.zip', '2', '--output', 'p.png']);
  expect([status, existsSync(workspace.path('p.png'))]).toEqual([0, true]);
  expect(stderr).toMatch(/library.db: .* kept aside/);
});

const HOSTILE = "\x1b]0;x\x07\u009b2J\u202e'); DROP TABLE items; --";
// eslint-disable-next-line no-control-regex
const COMMAND = /[\x00-\x09\x0b\x0d-\x1f\x7f-\x9f\u202e]/;

test('captions, titles and OCR stay text in queries and in the terminal', async ({ workspace }) => {
  const inXml = '\u009b2J';
  await workspace.folder('m', {
    ...mosses(),
    'mosses_meta.xml': meta({ title: `Bog${inXml}\u202e` }),
    'mosses_hocr.html': hocr({ 0: '', 1: `drop${inXml} table` }),
  });
  await workspace.file(
    'a.zip',
    zip({
      [`${HOSTILE}.jpg`]: withIptc(await jpeg(1), [[120, HOSTILE]]),
      [`bad${HOSTILE}.jpg`]: 'bad',
    }),
  );
  const printedBy = async (...args) => {
    const { stdout, stderr } = await zipleaf(workspace, args);
    expect(stdout + stderr).not.toMatch(COMMAND);
    return stdout + stderr;
  };
  expect(await printedBy('index', 'a.zip', 'm')).toContain('bad\\u001b]0;x');
  const [found, info, words, usage] = await Promise.all([
    printedBy('search', "'); DROP* ^TABLE: ("),
    printedBy('info', 'm'),
    printedBy('text', 'm'),
    printedBy(`--${HOSTILE}.zip`),
  ]);
  expect(found).toContain('DROP TABLE items');
  expect(info).toContain('Bog\\u009b2J\\u202e');
  expect(words).toContain('table');
  expect(usage).toContain('unknown option');
});

test('no name from a file reaches a header', async ({ workspace }) => {
  await workspace.file('a.zip', zip({ 'x\r\nSet-Cookie: planted=1\r\n\r\n<b>.jpg': jpeg(1) }));
  const server = await startServer(workspace, ['a.zip']);
  onTestFinished(() => server.stop());
  const [{ id }] = (await server.call('shelf.list')).value.items;
  const { value: picture } = await server.call('visit.picture', { item: id, index: 0 });
  const paths = ['/', `/api/${picture}/data`, '/%0d%0aSet-Cookie:%20planted=1'];
  const answers = await Promise.all(paths.map((path) => server.get(path)));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 404]);
  for (const { headers } of answers) expect([...headers].join()).not.toContain('planted');
});
