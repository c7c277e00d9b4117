/** 50 clients ask `zipleaf serve` for cached thumbnails on loopback, for 30 s or as given. */
import { once } from 'node:events';
import { Agent, get, type IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { startServer } from '../test/support/cli.ts';
import { createWorkspace, zip } from '../test/support/files.ts';
import { photo } from './photos.ts';
import { megabytesOf, treeOf } from './processes.ts';

const [CLIENTS, PICTURES, SAMPLES] = [50, 200, 6];
const SECONDS = Number(process.argv[2] ?? 30);

const workspace = createWorkspace();
const picture = await photo(1, 1200, 900);
await workspace.file(
  'a.zip',
  zip(Array.from({ length: PICTURES }, (_, at) => [`${at}.jpg`, picture])),
);
const server = await startServer(workspace, ['a.zip']);
const agent = new Agent({ keepAlive: true });
try {
  const [{ id }] = (await server.call('shelf.list')).value.items;
  let [answers, errors, bytes] = [0, 0, 0];
  const ask = async (index: number): Promise<void> => {
    const request = get(`${server.url}images/${id}/${index % PICTURES}/thumbnail/400`, { agent });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    await finished(response.resume());
    if (response.statusCode !== 200) throw new Error(response.statusMessage);
    bytes = Number(response.headers['content-length']);
  };
  for (let index = 0; index < PICTURES; index++) await ask(index);

  const end = Date.now() + SECONDS * 1000;
  const clients = Array.from({ length: CLIENTS }, async (_, client) => {
    for (let index = client * 7; Date.now() < end; index++)
      await ask(index).then(
        () => answers++,
        () => errors++,
      );
  });
  const memory: number[] = [];
  while (memory.length < SAMPLES) {
    await setTimeout((SECONDS * 1000) / SAMPLES);
    memory.push(megabytesOf(treeOf(server.pid)));
  }
  await Promise.all(clients);
  console.log(
    `${Math.round(answers / SECONDS)} thumbnails of ${Math.round(bytes / 1000)} kB a second, ${errors} errors`,
  );
  console.log(`memory every ${SECONDS / SAMPLES} s: ${memory.join(', ')} MB`);
} finally {
  agent.destroy();
  await server.stop();
  await workspace.remove();
}
