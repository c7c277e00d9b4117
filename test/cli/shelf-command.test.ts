import { expect } from 'vitest';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { element } from '../support/items.ts';
import { jpeg, withIptc } from '../support/pictures.ts';

test('shelf add makes captions and names searchable, and names what fails', async ({
  workspace,
}) => {
  const path = await workspace.folder('all', {
    'a.zip': zip({ '1.jpg': jpeg(1), '2.jpg': withIptc(await jpeg(2), [[90, 'Zürich']]) }),
    'b.cbz': zip({ 'zurich.jpg': jpeg(3) }),
    'empty.cbz': '',
  });
  expect(await zipleaf(workspace, ['shelf', 'add', 'all'])).toEqual({
    status: 0,
    stdout: `${path}: 2 items\n`,
    stderr: 'zipleaf: empty.cbz: the file is empty\n',
  });
  expect(
    JSON.parse((await zipleaf(workspace, ['search', 'zurich', '--json'])).stdout),
  ).toMatchObject([
    { page: 2, snippet: 'Zürich', boxes: [] },
    { page: 1, snippet: 'zurich.jpg' },
  ]);
});

test('shelf list prints each item with its series', async ({ workspace }) => {
  const list = async (...flags) => (await zipleaf(workspace, ['shelf', 'list', ...flags])).stdout;
  expect(JSON.parse(await list('--json'))).toEqual([]);
  const info = element('ComicInfo', { Title: 'Tide', Series: 'Sea', Volume: 3, Number: 2 });
  await workspace.folder('all', {
    'Ferry v2.cbz': zip({ '1.jpg': jpeg(1) }),
    'Trip/2.jpg': jpeg(2),
    'x.cbz': zip({ '3.jpg': jpeg(3), 'ComicInfo.xml': info }),
  });
  await zipleaf(workspace, ['shelf', 'add', 'all']);
  const items = [
    ['Ferry v2.cbz', 'Ferry v2', 'comic', { name: 'Ferry', volume: 2, number: null }],
    ['Trip', 'Trip', 'album', null],
    ['x.cbz', 'Tide', 'comic', { name: 'Sea', volume: 3, number: 2 }],
  ].map(([name, title, kind, series]) => ({
    path: workspace.path('all', name),
    title,
    kind,
    series,
  }));
  expect(JSON.parse(await list('--json'))).toEqual(expect.arrayContaining(items));
  expect((await list()).trim().split('\n').sort()).toEqual(
    items.map(({ path, title }) => `${path}: ${title}`),
  );
});
