/** How long `zipleaf extract --as pdf` takes, and the most memory that it holds. It needs Linux and a build. */
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { spawnZipleaf } from '../test/support/cli.ts';
import { createWorkspace } from '../test/support/files.ts';
import { INPUTS, pathOf } from './launch-inputs.ts';
import { megabytesOf, treeOf } from './processes.ts';

const SAMPLE_MS = 200;

for (const input of [INPUTS.book, INPUTS.zip]) {
  const [workspace, path] = [createWorkspace(), pathOf(input)];
  const startedAt = performance.now();
  const child = spawnZipleaf(workspace, ['extract', path, '--as', 'pdf', '--output', 'a.pdf']);
  let peak = 0;
  const sampling = setInterval(
    () => (peak = Math.max(peak, megabytesOf(treeOf(child.pid ?? 0)))),
    SAMPLE_MS,
  );
  await once(child, 'exit');
  clearInterval(sampling);
  const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
  const [from, to] = [path, workspace.path('a.pdf')].map((each) =>
    (statSync(each).size / 1e6).toFixed(1),
  );
  console.log(`${input.name}: ${seconds} s, ${peak} MB of memory, ${from} MB in and ${to} MB out`);
  await workspace.remove();
}
