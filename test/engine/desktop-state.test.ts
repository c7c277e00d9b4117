import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { DesktopState } from '../../src/main/system/desktop-state.ts';
import { test } from '../support/engine-test.ts';

test('a change that cannot be written holds meanwhile, and goes with the next', ({ workspace }) => {
  const report = vi.spyOn(console, 'error').mockImplementation(() => {});
  const [state, other] = [1, 2].map(() => new DesktopState(workspace.path()));
  mkdirSync(workspace.path('desktop.json.part'), { recursive: true });
  state.update({ language: 'de' });
  expect([state.values, other.values, report.mock.calls.length]).toEqual([
    { language: 'de' },
    {},
    1,
  ]);
  report.mockRestore();

  rmSync(workspace.path('desktop.json.part'), { recursive: true });
  other.update({ lastFolder: '/a' });
  state.update({ theme: 'dark' });
  expect(other.values).toEqual({ language: 'de', lastFolder: '/a', theme: 'dark' });
});

test('a damaged file keeps no folder that is to be forgotten', async ({ workspace }) => {
  const path = await workspace.file('desktop.json', '{"lastFolder": "/jabberwock", ');
  new DesktopState(workspace.path()).forgetFolders();
  expect(readFileSync(path, 'utf8')).toBe('{}');
});
