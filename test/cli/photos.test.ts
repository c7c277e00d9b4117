import { readdirSync, statSync } from 'node:fs';
import { expect } from 'vitest';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { ownersParts, TIMELINE, TOKYO, writeTakeout } from '../support/takeout.ts';

test('photos lists the library, and saves copies that carry what the export knew', async ({
  workspace,
}) => {
  const parts = await writeTakeout(workspace, ownersParts());
  const run = async (...args) => (await zipleaf(workspace, args)).stdout;
  expect(await run('shelf', 'add', workspace.path('Downloads'))).toContain(': 1 item');
  expect(JSON.parse(await run('photos', 'ada', '--json'))).toEqual([
    {
      path: expect.toBeOneOf(parts),
      name: expect.stringMatching(/\/lanterns\.jpg$/),
      ...{ kind: 'photo', taken: '2019-07-01T07:30:00', place: 'Tokyo, Japan', favourite: true },
      ...{ albums: ['Japan: summer'], people: ['Ada Marsh'] },
    },
  ]);

  await run('photos', '2019', '--into', workspace.path('gift'));
  expect(readdirSync(workspace.path('gift')).sort()).toEqual(TIMELINE.slice(1).sort());
  expect(statSync(workspace.path('gift/temple.jpg')).mtime.toISOString()).toBe(
    '2019-06-29T20:00:00.000Z',
  );
  const { pages } = JSON.parse(await run('info', workspace.path('gift'), '--json'));
  expect(pages).toMatchObject([
    {
      taken: '2019-07-01T07:30:00',
      iptc: { caption: ['Lanterns at dusk'] },
      exif: { longitude: expect.closeTo(TOKYO.longitude) },
    },
    { taken: '2019-06-15T10:00:00' },
    { taken: '2019-06-30T05:00:00' },
  ]);
});
