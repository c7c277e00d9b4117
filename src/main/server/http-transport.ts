/** The contract over HTTP: a POST for each call, and server-sent events. */
import { dispatch, type Handlers, type Transport } from '../../shared/contract.ts';

export async function callResponse(
  handlers: Handlers,
  name: string,
  request: Request,
): Promise<Response> {
  const input: unknown = await request.json().catch(() => undefined);
  return Response.json(await dispatch(handlers, name, input));
}

export function eventsResponse(listen: Transport['listen']): Response {
  const encoder = new TextEncoder();
  let stopListening: () => void;
  const events = new ReadableStream<Uint8Array>({
    start(controller) {
      const send = (text: string): void => controller.enqueue(encoder.encode(`${text}\n\n`));
      // Sends the headers at once, and asks for a quick return after a dropped connection.
      send('retry: 500');
      stopListening = listen((event) => send(`data: ${JSON.stringify(event)}`));
    },
    cancel: () => stopListening(),
  });
  const headers = { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' };
  return new Response(events, { headers });
}
