import { execSync } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.ts';
import { isWine } from '../support/tools.ts';

test('the tarball holds the whole build and its licences, and nothing else', ({ skip }) => {
  skip(isWine, 'There is no npm under Wine');
  const report = execSync('npm pack --dry-run --json --ignore-scripts --offline', { cwd: ROOT });
  const held = JSON.parse(report)[0].files.map(({ path }) => path);
  const wanted = globSync(
    ['bin/*', 'out/{main,preload,renderer}/**/*.*', 'resources/*', 'licences/*'],
    { cwd: ROOT },
  ).map((path) => path.replaceAll(sep, '/'));
  expect(held.toSorted()).toEqual(
    [...wanted, 'CHANGELOG.md', 'LICENSE', 'NOTICES.md', 'README.md', 'package.json'].toSorted(),
  );
  const { bin, main } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(held).toEqual(expect.arrayContaining([bin.zipleaf, main, 'out/renderer/index.html']));
});
