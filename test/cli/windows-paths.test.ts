/** Paths as Windows has them: the top of a memory stick, and names in any case. */
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { jpeg } from '../support/pictures.ts';

/** The root of an empty drive. `npm run test:wine` makes one. */
const DRIVE = process.env.ZIPLEAF_TEST_DRIVE;

test.runIf(DRIVE)(
  "a drive's root is saved to, has a name, and is shelved",
  async ({ workspace }) => {
    expect(readdirSync(DRIVE)).toEqual([]);
    onTestFinished(() => ['IMG_1.jpg', 'b.jpg'].forEach((name) => rmSync(join(DRIVE, name))));
    const run = async (...args) => {
      const { status, stdout, stderr } = await zipleaf(workspace, args);
      expect([status, stderr]).toEqual([0, '']);
      return stdout;
    };
    await run('extract', await workspace.file('a.zip', zip(photos(1))), '--into', DRIVE);
    writeFileSync(join(DRIVE, 'b.jpg'), await jpeg(2));

    for (const path of [DRIVE, join(DRIVE, 'b.jpg')])
      expect(JSON.parse(await run('info', path, '--json'))).toMatchObject({
        title: DRIVE.slice(0, 2),
        pages: [{ name: 'b.jpg' }, { name: 'IMG_1.jpg' }],
      });
    expect(await run('shelf', 'add', DRIVE)).toBe(`${DRIVE}: 1 item\n`);
  },
);

test.runIf(process.platform === 'win32')(
  'a folder is one folder, however it is typed',
  async ({ workspace }) => {
    const path = await workspace.folder('My Photos', photos(1));
    // The last is what "My Photos\" becomes.
    for (const typed of [path, path.toLowerCase(), 'My Photos"'])
      expect((await zipleaf(workspace, ['shelf', 'add', typed])).stdout).toBe(`${path}: 1 item\n`);
    expect((await zipleaf(workspace, ['shelf', 'forget', 'MY PHOTOS'])).status).toBe(0);
    expect((await zipleaf(workspace, ['shelf', 'list'])).stdout).toBe('');
  },
);
