import { EventEmitter } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { type Cause, inEnglish } from '../../../shared/causes.ts';
import type { SavingState } from '../../../shared/contract/saving.ts';
import { causeOf, ZipleafError } from '../../../shared/errors.ts';
import { fallbackFolder } from '../../containers/fallback-folder.ts';
import { ScratchFolder } from '../../containers/scratch-folder.ts';
import { Scratch } from '../../containers/scratch.ts';
import { DesktopState } from '../../system/desktop-state.ts';
import { desktopProfile, type Home, makePrivate, PRIVATE_MODE } from '../../system/home.ts';
import { Connection } from './connection.ts';
import { IN_MEMORY, openDatabase, TEMPORARY } from './database.ts';
import { deleteRows, type Traces, wipeTraces } from './erase.ts';
import { LibraryFile } from './library-file.ts';
import { Cache } from './cache.ts';

/**
 * Warnings about Zipleaf's own files. Each is reported once, and kept for a window that opens
 * later.
 */
export class StorageWarnings {
  readonly #said = new Map<string, Cause>();
  readonly #say: (warning: Cause) => void;
  readonly #waiting: Cause[] = [];

  constructor(say: (warning: Cause) => void) {
    this.#say = say;
  }

  add(warning: Cause): void {
    if (this.#said.has(inEnglish(warning))) return;
    this.#said.set(inEnglish(warning), warning);
    this.#waiting.push(warning);
    this.#say(warning);
  }

  all(): Cause[] {
    return [...this.#said.values()];
  }

  /** Those that have come since it was last called. */
  take(): Cause[] {
    return this.#waiting.splice(0);
  }
}

/** For the terminal. The window has words of its own. */
export function savingWarning(state: SavingState): Cause {
  if (state.to === 'library') return { key: 'savingAgain' };
  return { key: state.to === 'aside' ? 'savingAside' : 'savingNowhere', cause: state.cause };
}

const MEMORY_CACHE_BYTES = 128 * 2 ** 20;

export interface StorageOptions {
  home: Home;
  cacheBytes: number | (() => number);
  onWarning: (warning: Cause) => void;
  onSaving: (state: SavingState) => void;
}

/** All that the engine writes to. Items that took a password get databases in memory instead. */
export class Storage {
  readonly db: Connection;
  readonly cache: Cache;
  readonly scratch: Scratch;
  readonly memoryCache = new Cache(IN_MEMORY, MEMORY_CACHE_BYTES);
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #file: LibraryFile;
  readonly #home: Home;
  /** It exists from before a secret is deleted until its traces are gone too. */
  readonly #tracesFlag: string;
  readonly #onWarning: StorageOptions['onWarning'];
  readonly #apart = new Map<string, Database>();

  constructor({ home, cacheBytes, onWarning, onSaving }: StorageOptions) {
    this.#home = home;
    this.#tracesFlag = join(home.data, 'library.db.wipe');
    this.#onWarning = onWarning;
    makePrivate(home);
    this.#file = new LibraryFile(home, {
      onWarning,
      onSaving,
      onIndexLost: () => this.#events.emit('index-lost'),
    });
    this.db = this.#file.connection;
    this.cache = new Cache(join(home.cache, 'cache.db'), cacheBytes, onWarning);
    this.scratch = new Scratch(new ScratchFolder(home.cache, fallbackFolder(home.cache)));
    this.scratch.clear();
  }

  /** An index that is no part of the library, and ends with the process. */
  indexApart({ isEncrypted }: { isEncrypted?: boolean }): Connection {
    const path = isEncrypted ? IN_MEMORY : TEMPORARY;
    const db = this.#apart.get(path) ?? openDatabase(path);
    this.#apart.set(path, db);
    return Connection.to(db);
  }

  /** Returns the function that stops listening. */
  onIndexLost(listener: () => void): () => void {
    this.#events.on('index-lost', listener);
    return () => this.#events.off('index-lost', listener);
  }

  erase(traces: Traces): void {
    this.#delete(() => deleteRows(this.db, traces));
    new DesktopState(desktopProfile(this.#home)).forgetFolders();
    this.#wipe();
  }

  /** For work that deletes a secret. Traces that cannot be wiped now are wiped when they can be. */
  leavingNoTrace(work: () => void): void {
    this.#delete(work);
    try {
      this.#wipe();
    } catch (error) {
      this.#onWarning(causeOf(error));
    }
  }

  #delete(work: () => void): void {
    try {
      writeFileSync(this.#tracesFlag, '', { mode: PRIVATE_MODE });
    } catch {
      // Then the library cannot be written either, which wiping will say.
    }
    this.db.commit(work);
  }

  get saving(): SavingState {
    return this.#file.unsaved.state;
  }

  /** Stores all that it can. If some of the user's work could not be kept anywhere, returns why. */
  flush(): Cause | undefined {
    this.#file.flush();
    const { loss, fault } = this.#file.unsaved;
    return loss === 'work' ? fault : undefined;
  }

  /** After `close`, throws if the user's work was lost, or with `all`, if any change was. */
  checkSaved(all: boolean): void {
    const { loss, fault } = this.#file.unsaved;
    if (loss === 'work' || (all && loss))
      throw new ZipleafError('unreadable', { key: 'changesNotSaved', cause: fault });
  }

  close(): void {
    // First, as it may give back the room that the library needs.
    this.scratch.clear();
    this.memoryCache.close();
    for (const db of this.#apart.values()) db.close();
    this.#finishWiping();
    this.cache.close();
    this.#file.close();
  }

  #wipe(): void {
    if (!this.#file.onFile(wipeTraces))
      throw new ZipleafError('unreadable', { key: 'tracesMayRemain' }, this.#file.path);
    rmSync(this.#tracesFlag, { force: true });
  }

  #finishWiping(): void {
    try {
      if (existsSync(this.#tracesFlag)) this.#wipe();
    } catch {
      // The user has been told, and the next run tries again.
    }
  }
}
