/** The entry of the engine's thread in Electron. */
import { workerData } from 'node:worker_threads';
import { type EngineData, exposeEngine } from './hosts/desktop/engine-api.ts';
import { createSharing } from './hosts/serve/sharing.ts';

exposeEngine(workerData as EngineData, createSharing);
