/** A company's proxy on loopback. Whatever host it is asked for, it goes to one server. */
import { once } from 'node:events';
import { createServer, get } from 'node:http';

/** No name server is ever asked for it, unless the proxy is passed by. */
export const BEHIND_PROXY = 'http://archive.invalid';

export async function startProxy(serverUrl) {
  const hosts = new Set();
  const server = createServer(({ url }, response) => {
    const { host, pathname, search } = new URL(url);
    hosts.add(host);
    get(serverUrl + pathname + search, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: server.address().port, hosts, close: () => server.close().closeAllConnections() };
}
