import type { CallName, Events, Input, Output, Transport } from '../../shared/contract/index.ts';
import { type Outcome, unwrap } from '../../shared/errors.ts';
import { whyUnanswered } from './visit.ts';

/** The contract, typed by the name of the call or the event. */
export interface Engine {
  call: <Name extends CallName>(name: Name, input: Input<Name>) => Promise<Output<Name>>;
  /** For a call whose failure the user can do nothing about, and loses little by. */
  tell: <Name extends CallName>(name: Name, input: Input<Name>) => void;
  on: <Name extends keyof Events>(
    name: Name,
    listener: (payload: Events[Name]) => void,
  ) => () => void;
}

export function createEngine(transport: Transport): Engine {
  const call: Engine['call'] = async (name, input) =>
    unwrap(await transport.send(name, input)) as Output<typeof name>;
  return {
    call,
    tell: (name, input) => void call(name, input).catch(console.warn),
    on: (name, listener) =>
      transport.listen((event) => {
        if (event.name === name) listener(event.payload as Events[typeof name]);
      }),
  };
}

/** The bytes at one of the engine's URLs, or its reason for having none. */
export async function fetchBlob(
  url: string,
  signal?: AbortSignal,
  headers?: HeadersInit,
): Promise<Blob> {
  const response = await fetch(url, { signal, headers }).catch(() => {
    throw new Error(whyUnanswered());
  });
  if (response.ok) return response.blob();
  return unwrap((await response.json()) as Outcome<never>);
}
