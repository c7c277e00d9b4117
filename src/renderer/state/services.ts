import { createContext, use, useEffect, useState } from 'react';
import { type StoreApi, useStore } from 'zustand';
import type { CallName, Input, Output } from '../../shared/contract/index.ts';
import type { Engine } from '../platform/engine.ts';
import type { Host } from '../platform/host.ts';
import type { AppState } from './app.ts';
import type { CommandsState } from './commands-store.ts';
import { useSettled } from './timing.ts';

export interface Services {
  host: Host;
  engine: Engine;
  app: StoreApi<AppState>;
  commands: StoreApi<CommandsState>;
}

export const ServicesContext = createContext<Services | null>(null);

export function useServices(): Services {
  const services = use(ServicesContext);
  if (!services) throw new Error('No services above this component');
  return services;
}

export function useApp<T>(select: (state: AppState) => T): T {
  return useStore(useServices().app, select);
}

/**
 * The engine's answer to a call, or undefined until it comes. It is asked again when `version`
 * changes, and the old answer stays meanwhile. With a null input nothing is asked.
 */
export function useAnswer<Name extends CallName>(
  name: Name,
  input: Input<Name> | null,
  version?: unknown,
): Output<Name> | undefined {
  const { engine } = useServices();
  const question = input && JSON.stringify(input);
  const [last, setLast] = useState<{ question: string; answer: Output<Name> }>();

  useEffect(() => {
    if (!question) return;
    let isCurrent = true;
    engine
      .call(name, JSON.parse(question) as Input<Name>)
      .then((answer) => isCurrent && setLast({ question, answer }), console.warn);
    return () => void (isCurrent = false);
  }, [engine, name, question, version]);

  return last?.question === question ? last?.answer : undefined;
}

const FIRST_PICTURE_MS = 1500;

/** Turns true once the first picture has had the machine to itself. */
export function useAfterStart(): boolean {
  return useSettled(
    useApp((state) => state.hasStarted),
    FIRST_PICTURE_MS,
    false,
  );
}
