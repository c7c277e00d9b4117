import type { MessagePort } from 'node:worker_threads';
import type { Endpoint } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';

/** A port would do as it is, but its `MessageEvent`s make Node load all of `fetch`, in 80 ms. */
export function endpointOf(port: MessagePort): Endpoint {
  return nodeEndpoint(port);
}
