import { createContext, use } from 'react';
import { type StoreApi, useStore } from 'zustand';
import type { CommandRegistry } from '../commands/registry.ts';
import type { Engine } from '../host/engine.ts';
import type { Host } from '../host/host.ts';
import type { AppState } from './app-store.ts';

export interface Services {
  host: Host;
  engine: Engine;
  app: StoreApi<AppState>;
  commands: CommandRegistry;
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
