import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.ts';

test('the lockfile tells npm to compile nothing, so an install needs no Python or compiler', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const compilable = globSync(
    Object.keys(packages).map((folder) => join(folder, 'binding.gyp')),
    { cwd: ROOT },
  ).map((path) => dirname(path).replaceAll('\\', '/'));
  expect(compilable.map((folder) => [folder, packages[folder].gypfile])).toEqual([
    ['node_modules/better-sqlite3', false],
  ]);
});
