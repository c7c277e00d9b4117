/** A port that is open before its server has loaded, so that the browser can start meanwhile. */
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { Server } from 'node:http';
import { type AddressInfo, createServer, type Socket } from 'node:net';

export interface ReservedPort {
  origin: string;
  /** Works once. The browser is started with this and not the key, as other users can read a command line. */
  token: string;
  /** The server takes the port, and whoever has been waiting at it. */
  handTo: (server: Server) => Promise<void>;
}

export function randomKey(): string {
  return randomBytes(16).toString('hex');
}

export async function reservePort(): Promise<ReservedPort> {
  const waiting: Socket[] = [];
  const port = createServer({ pauseOnConnect: true }, (socket) => waiting.push(socket.unref()));
  await once(port.listen(0, '127.0.0.1'), 'listening');
  // If the engine cannot start, this must not keep the process alive.
  port.unref();
  return {
    origin: `http://127.0.0.1:${(port.address() as AddressInfo).port}`,
    token: randomKey(),
    async handTo(server) {
      await once(server.listen(port), 'listening');
      server.ref();
      for (const socket of waiting.splice(0)) server.emit('connection', socket.resume());
    },
  };
}
