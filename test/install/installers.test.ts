/** What only an installer uses. electron-builder checks the schema as it packs, in packed-app. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import config from '../../electron-builder.ts';
import { desktopName } from '../../package.json';
import { writeIcons } from '../../scripts/icons.js';
import { outsideAsar } from '../../src/main/system/installed-app.ts';
import { COMIC_EXTENSIONS } from '../../src/shared/files/associations.ts';
import { ROOT } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { sizeOf } from '../support/pictures.ts';

test('each system is offered .zip, and none is told to prefer Zipleaf for it', () => {
  expect([config, config.win, config.linux].filter((part) => part.fileAssociations)).toEqual([]);
  expect(config.mac.fileAssociations.find(({ ext }) => ext === 'zip').rank).toBe('Alternate');
  expect(config.mac.extendInfo.CFBundleDocumentTypes).toMatchObject([
    {
      LSHandlerRank: 'Alternate',
      LSItemContentTypes: expect.arrayContaining([
        'public.folder',
        'com.adobe.pdf',
        'public.image',
      ]),
    },
  ]);
  const script = readFileSync(join(ROOT, config.nsis.include), 'utf8');
  const offered = [...script.matchAll(/\$\{ACTION\} "(\w+)"/g)].map(([, name]) => name);
  expect(offered).toEqual([...COMIC_EXTENSIONS, 'zip']);
  expect(desktopName).toBe(`${config.appId}.desktop`);
});

test('the icons hold pictures of the sizes that they declare', async ({ workspace }) => {
  await writeIcons(workspace.path('out/icons'));
  const ico = readFileSync(workspace.path(config.win.icon));
  const sides = [];
  for (let at = 6; sides.length < ico.readUInt16LE(4); at += 16) {
    const picture = ico.subarray(ico.readUInt32LE(at + 12)).subarray(0, ico.readUInt32LE(at + 8));
    sides.push(ico[at] || 256);
    expect(await sizeOf(picture)).toEqual([sides.at(-1), sides.at(-1)]);
  }
  expect(sides).toContain(256);

  const icns = readFileSync(workspace.path(config.mac.icon));
  const blocks = {};
  for (let at = 8; at < icns.length; at += icns.readUInt32BE(at + 4))
    blocks[icns.toString('latin1', at, at + 4)] = await sizeOf(icns.subarray(at + 8));
  expect(icns.readUInt32BE(4)).toBe(icns.length);
  expect(blocks).toMatchObject({ ic07: [128, 128], ic10: [1024, 1024] });
  expect(await sizeOf(workspace.path(config.linux.icon, '48x48.png'))).toEqual([48, 48]);
});

test.for([
  ['/opt/Zipleaf/resources/app.asar', '/opt/Zipleaf/resources/app.asar.unpacked'],
  [
    'C:\\Zipleaf\\app.asar\\node_modules\\a.gz',
    'C:\\Zipleaf\\app.asar.unpacked\\node_modules\\a.gz',
  ],
  ['/opt/app.asar.unpacked/a', '/opt/app.asar.unpacked/a'],
  ['/src/my-app.asar/a', '/src/my-app.asar/a'],
])('a worker is handed %s as %s', ([path, handed]) => {
  expect(outsideAsar(path)).toBe(handed);
});
