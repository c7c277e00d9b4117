/** A company's proxy on loopback. Whatever host it is asked for, it goes to one server. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { runTool } from './tools.ts';

/** No name server is ever asked for it, unless the proxy is passed by. */
export const BEHIND_PROXY = 'archive.invalid';

/** A certificate that nobody trusts yet, as an antivirus makes one. */
export function makeCertificate(workspace) {
  const [keyFile, file] = [workspace.path('key.pem'), workspace.path('cert.pem')];
  const names = `subjectAltName=DNS:${BEHIND_PROXY},IP:127.0.0.1`;
  const kind = `req -x509 -newkey rsa:2048 -nodes -subj /CN=Scanner -addext ${names}`;
  runTool('openssl', [...kind.split(' '), '-keyout', keyFile, '-out', file], { stdio: 'pipe' });
  return { file, key: readFileSync(keyFile), cert: readFileSync(file) };
}

/** With a `certificate`, it opens HTTPS tunnels and reads them. `isSecure`: it speaks HTTPS itself. */
export async function startProxy(serverUrl, certificate?, isSecure?) {
  const hosts = new Set();
  const relay = ({ url, headers }, response) => {
    const { pathname, search } = new URL(url, serverUrl);
    hosts.add(headers.host);
    http.get(serverUrl + pathname + search, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
  };
  const server = isSecure ? https.createServer(certificate, relay) : http.createServer(relay);
  server.on('connect', (_, socket) => {
    socket.on('error', () => undefined).write('HTTP/1.1 200 OK\r\n\r\n');
    https.createServer(certificate, relay).emit('connection', socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, hosts, close: () => server.close().closeAllConnections() };
}
