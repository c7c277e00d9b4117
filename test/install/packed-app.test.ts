/** The files of an installer, outside the project so that no module resolves by accident. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, globSync, readdirSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findWorkers } from '../../src/main/desktop/workers.ts';
import { pdf, rar } from '../support/archives.ts';
import { ROOT } from '../support/cli.ts';
import { createWorkspace, zip } from '../support/files.ts';
import { printed } from '../support/ocr.ts';
import { heic, jxl } from '../support/picture-files.ts';
import { colourOf, jp2, jpeg, numberOf, pixelOf, sizeOf } from '../support/pictures.ts';

const run = promisify(execFile);
/** Where real installers have been built, their files are the ones to test. */
const built = process.env.ZIPLEAF_PACKED_RESOURCES;

describe.runIf(built || process.platform === 'linux')('the packed app', () => {
  let workspace, resources, unpacked, workers;

  beforeAll(async () => {
    workspace = createWorkspace();
    resources = join(workspace.root, 'Zipleaf 100%', 'resources');
    unpacked = join(resources, 'app.asar.unpacked');
    if (built) cpSync(resolve(ROOT, built), resources, { recursive: true });
    else {
      const script = join(import.meta.dirname, 'pack-without-electron.ts');
      await run(process.execPath, [script, workspace.path()], { cwd: ROOT });
      const [app] = globSync('linux*-unpacked', { cwd: workspace.path() });
      renameSync(workspace.path(app), join(resources, '..'));
    }
    workers = findWorkers(join(resources, 'app.asar'), {});
  }, 120_000);
  afterAll(() => workspace.remove());

  const zipleaf = (home, ...args) =>
    run(workers.decoders.node, [join(unpacked, 'out/main/cli.js'), ...args], {
      cwd: workspace.path(),
      env: { ZIPLEAF_HOME: join(workspace.home, home) },
    });

  async function firstPage(name, bytes) {
    const source = await workspace.file(join(name, name), bytes);
    await zipleaf(name, 'page', source, '1', '--output', `${name}.png`);
    return workspace.path(`${name}.png`);
  }

  test('the shell finds Node and every worker outside the asar', () => {
    const { decoders, textScript, archiveScript } = workers;
    for (const path of [decoders.node, decoders.script, textScript, archiveScript])
      expect([path.startsWith(unpacked), existsSync(path)], path).toEqual([true, true]);
  });

  test('it holds the interface and the notices, and no tool of the build', async () => {
    const { listPackage } = await import('@electron/asar');
    const held = listPackage(join(resources, 'app.asar')).map((path) => path.replaceAll('\\', '/'));
    expect(held).toEqual(
      expect.arrayContaining([
        '/out/main/index.js',
        '/out/preload/index.cjs',
        '/out/renderer/index.html',
        '/resources/icon.png',
      ]),
    );
    const unwanted = /^\/(src|test)\b|node_modules\/(@internetarchive|@napi-rs|electron|vite)\b/;
    expect(held.filter((path) => unwanted.test(path))).toEqual([]);
    expect(readdirSync(join(unpacked, 'node_modules/better-sqlite3/prebuilds'))).toEqual([
      `${process.platform}-${process.arch}.node`,
    ]);
    expect(readdirSync(resources)).toEqual(expect.arrayContaining(['NOTICES.md', 'licences']));
  });

  test.concurrent.for([
    ['jpeg.zip', () => zip({ '1.jpg': jpeg(3) })],
    ['jp2.cbr', () => rar({ '1.jp2': jp2(3) })],
    ['book.pdf', () => pdf([[colourOf(3), '']])],
  ])('its workers decode %s', async ([name, make], { expect }) => {
    expect(numberOf(await pixelOf(await firstPage(name, make())))).toBe(3);
  });

  test.concurrent.for([
    ['photo.heic', heic],
    ['photo.jxl', jxl],
  ])('its workers decode %s', async ([name, make], { expect }) => {
    expect(await sizeOf(await firstPage(name, make()))).toEqual([96, 64]);
  });

  test.concurrent('its workers recognise text', async ({ expect }) => {
    await workspace.file('scan.zip', zip({ '1.png': printed('Mosses grow') }));
    await zipleaf('scan', 'ocr', 'scan.zip');
    expect((await zipleaf('scan', 'text', 'scan.zip')).stdout).toContain('Mosses grow');
  });
});
