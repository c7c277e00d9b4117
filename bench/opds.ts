/** How soon the OPDS catalogue of 10,000 comics answers. It needs a build. */
import { startServer } from '../test/support/cli.ts';
import { createWorkspace, zip } from '../test/support/files.ts';
import { photos } from '../test/support/items.ts';

const [SERIES, ISSUES, REPEATS] = [500, 20, 9];

const workspace = createWorkspace();
const comic = await zip(photos(2, 60, 90));
for (let series = 0; series < SERIES; series++)
  for (let issue = 1; issue <= ISSUES; issue++)
    await workspace.file(
      `all/Tales of ${series.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])} ${issue}.cbz`,
      comic,
    );

const startedAt = performance.now();
const server = await startServer(workspace, ['all']);
try {
  await server.get('/api/health');
  console.log(`Listed in ${((performance.now() - startedAt) / 1000).toFixed(1)} s`);
  for (const path of ['', '/all', '/all?page=150', '/new', '/series', '/search?q=tales']) {
    const times: number[] = [];
    while (times.length <= REPEATS) {
      const askedAt = performance.now();
      const response = await server.get(`/opds${path}`);
      if (!response.ok) throw new Error(await response.text());
      await response.text();
      times.push(Math.round(performance.now() - askedAt));
    }
    const [first, ...later] = times;
    console.log(
      `/opds${path}: first ${first} ms, then ${later.sort((a, b) => a - b)[REPEATS >> 1]} ms`,
    );
  }
} finally {
  await server.stop();
  await workspace.remove();
}
