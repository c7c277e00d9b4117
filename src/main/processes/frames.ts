/**
 * Messages between the engine and a decoder process: two lengths, JSON, then raw bytes.
 * Node's own channel is no use here, as Electron's V8 and Node's may serialise differently.
 */
import type { Writable } from 'node:stream';

const PREFIX_BYTES = 8;

export interface Frame {
  message: unknown;
  bytes: Buffer;
}

export function writeFrame(stream: Writable, message: unknown, bytes?: Buffer): void {
  const json = Buffer.from(JSON.stringify(message));
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.writeUInt32LE(json.length, 0);
  prefix.writeUInt32LE(bytes?.length ?? 0, 4);
  stream.write(Buffer.concat([prefix, json]));
  if (bytes?.length) stream.write(bytes);
}

export async function* readFrames(stream: AsyncIterable<Buffer>): AsyncGenerator<Frame> {
  let chunks: Buffer[] = [];
  let held = 0;
  let needed = PREFIX_BYTES;
  for await (const chunk of stream) {
    chunks.push(chunk);
    held += chunk.length;
    while (held >= needed) {
      const buffer = Buffer.concat(chunks);
      const jsonEnd = PREFIX_BYTES + buffer.readUInt32LE(0);
      const end = jsonEnd + buffer.readUInt32LE(4);
      if (held < end) {
        [chunks, needed] = [[buffer], end];
        break;
      }
      [chunks, held, needed] = [[buffer.subarray(end)], held - end, PREFIX_BYTES];
      const message: unknown = JSON.parse(buffer.toString('utf8', PREFIX_BYTES, jsonEnd));
      yield { message, bytes: buffer.subarray(jsonEnd, end) };
    }
  }
}
