/** The contract over HTTP: a POST for each call, and server-sent events. */
import type { Transport } from '../../../shared/contract/index.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { GIB, MAX_UPLOAD_BYTES } from '../../../shared/limits.ts';

/** Events pile up for a listener that has stopped reading, which is then let go. */
const MAX_UNREAD_EVENTS = 1000;

export function checkUploadSize(bytes: number): void {
  if (bytes <= MAX_UPLOAD_BYTES) return;
  const limit = MAX_UPLOAD_BYTES / GIB;
  throw new ZipleafError('too-large', { key: 'uploadTooLarge', limit });
}

/** A request's body, up to the limit for a file that is sent. */
export async function* boundedBody(request: Request): AsyncGenerator<Uint8Array> {
  checkUploadSize(Number(request.headers.get('Content-Length')));
  let total = 0;
  for await (const chunk of request.body ?? []) {
    checkUploadSize((total += chunk.length));
    yield chunk;
  }
}

/** Undefined for a body that is no JSON, which `dispatch` then refuses. */
export async function readInput(request: Request, maxBytes = Infinity): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of request.body ?? []) {
    if ((total += chunk.length) > maxBytes)
      throw new ZipleafError('too-large', { key: 'callTooLarge', limit: maxBytes });
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
}

export function eventsResponse(listen: Transport['listen']): Response {
  const encoder = new TextEncoder();
  let stopListening: () => void;
  const events = new ReadableStream<Uint8Array>({
    start(controller) {
      const send = (text: string): void => controller.enqueue(encoder.encode(`${text}\n\n`));
      // Sends the headers at once, and asks for a quick return after a dropped connection.
      send('retry: 500');
      stopListening = listen((event) => {
        if ((controller.desiredSize ?? 0) > -MAX_UNREAD_EVENTS)
          return send(`data: ${JSON.stringify(event)}`);
        stopListening();
        stopListening = () => undefined;
        controller.close();
      });
    },
    cancel: () => stopListening(),
  });
  const headers = {
    'Content-Type': 'text/event-stream',
    'Cache-Control': 'no-store',
    // nginx would hold the events back.
    'X-Accel-Buffering': 'no',
  };
  return new Response(events, { headers });
}
