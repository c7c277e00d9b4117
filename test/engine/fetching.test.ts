import { expect } from 'vitest';
import { dispatch } from '../../src/shared/contract/index.ts';
import { unwrap } from '../../src/shared/errors.ts';
import { pdf } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test as engineTest } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { meta, stack } from '../support/items.ts';
import { archiveFixture, faults } from '../support/mock-archive.ts';
import { djvu } from '../support/ocr.ts';
import { colourOf, jpeg } from '../support/pictures.ts';

const test = engineTest.extend({
  archive: archiveFixture,
  openWindow: ({ archive, openEngine }, use) =>
    use(() => {
      const warnings = [];
      const onWarning = (warning) => warnings.push(warning);
      const handlers = openEngine({ archiveUrl: archive.url, onWarning }).handlers({});
      const call = async (name, input = {}) => unwrap(await dispatch(handlers, name, input));
      const start = (identifier) =>
        call('fetching.start', { identifier, title: '', author: '', year: '' });
      const stages = async () =>
        (await call('fetching.list')).fetches.map(({ state }) => state.stage);
      const reach = (...expected) => expect.poll(stages, { timeout: 15_000 }).toEqual(expected);
      return { call, start, reach, warnings };
    }),
});

const volume = (prefix, colour, text) => ({
  [`${prefix}_jpg.zip`]: zip(stack(prefix, { 1: jpeg(colour) }, 'jpg')),
  [`${prefix}_djvu.xml`]: djvu({ 1: text }),
});

test('books queue, stop and fail apart, and every volume arrives searchable', async ({
  archive,
  openWindow,
  workspace,
}) => {
  await archive.add('set', {
    'set_meta.xml': meta({ title: 'Set' }),
    ...volume('v?1', 1, 'bracken'),
    ...volume('v2', 2, 'bracken'),
  });
  await archive.add('paper', { 'paper.pdf': pdf([[colourOf(3), 'bracken']]) });
  archive.fail('paper.pdf', faults.stall(20));
  const { call, start, reach, warnings } = openWindow();
  await call('fetching.setFolder', { path: workspace.path('books') });
  for (const identifier of ['paper', 'paper', 'gone', 'unwanted', 'set']) await start(identifier);
  await reach('waiting', 'waiting', 'waiting', 'fetching');

  await call('fetching.stop', { identifier: 'unwanted' });
  await call('fetching.stop', { identifier: 'paper' });
  await start('paper');
  await reach('done', 'stopped', 'failed', 'done');
  expect(worded(warnings)).toContain('set: v?1_jpg.zip: saved as v_1_jpg.zip');
  expect(archive.requests.filter(({ path }) => path.includes('unwanted'))).toEqual([]);
  expect((await call('shelf.search', { query: 'bracken', skip: 0, limit: 9 })).found).toHaveLength(
    3,
  );
  expect(await openWindow().call('fetching.list')).toEqual({
    folder: workspace.path('books'),
    fetches: [],
  });
});

test('an address gives its book or the reason why not', async ({ archive, openWindow }) => {
  await archive.add('a', { 'a.pdf': 'x' }, { title: 'Ferns', creator: 'Moore', year: 1855 });
  await archive.add('lent', { 'a.pdf': 'x' }, { 'access-restricted-item': 'true' });
  const { call, start } = openWindow();
  const find = (identifier) =>
    call('fetching.find', { query: `archive.org/details/${identifier}`, page: 1 });
  expect((await find('a')).books).toEqual([
    { identifier: 'a', title: 'Ferns', author: 'Moore', year: '1855' },
  ]);
  await expect(find('lent')).rejects.toThrow('lent: it is restricted');
  await expect(start('../a')).rejects.toThrow('invalid identifier');
});

test('after the server asks for a long wait, the books in the queue ask it nothing', async ({
  archive,
  openWindow,
}) => {
  archive.fail('/metadata/a', faults.status(429, { 'retry-after': '3600' }));
  const { start, reach } = openWindow();
  await Promise.all([start('a'), start('b')]);
  await reach('failed', 'failed');
  expect(archive.requests).toHaveLength(1);
});
