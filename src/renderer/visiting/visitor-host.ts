import { dispatch, type EngineEvent } from '../../shared/contract.ts';
import { createEngine } from '../host/engine.ts';
import type { Host } from '../host/host.ts';
import { ownCalls } from './own-records.ts';

export { followAddress } from './follow-address.ts';

/** The browser's host, for someone who is not the library's owner. */
export function asVisitor(host: Host, takesUploads: boolean): Host {
  const server = host.transport;
  const listeners = new Set<(event: EngineEvent) => void>();
  const own = ownCalls(createEngine(server).call, () => {
    for (const listener of listeners) listener({ name: 'shelf.changed', payload: null });
  });
  return {
    ...host,
    visitor: { takesUploads },
    transport: {
      send: (name, input) => (name in own ? dispatch(own, name, input) : server.send(name, input)),
      listen(listener) {
        const stop = server.listen(listener);
        listeners.add(listener);
        return () => {
          stop();
          listeners.delete(listener);
        };
      },
    },
  };
}
