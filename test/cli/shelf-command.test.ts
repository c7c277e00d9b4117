import { expect } from 'vitest';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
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
