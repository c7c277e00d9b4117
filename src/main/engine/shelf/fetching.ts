import { homedir } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { about, type Cause } from '../../../shared/causes.ts';
import type {
  BookFetch,
  Fetches,
  FetchState,
  FoundBook,
  FoundBooks,
} from '../../../shared/contract/fetching.ts';
import type { EngineEvent } from '../../../shared/contract/index.ts';
import { causeOf, withFileName } from '../../../shared/errors.ts';
import { ARCHIVE_URL, identifierInAddress } from '../../../shared/model/archive-identifiers.ts';
import type { Route, RunEnded } from '../../internet-archive/index.ts';
import { SettingsStore } from '../db/settings-store.ts';
import type { Shelf } from './shelf.ts';

const FOLDER_SETTING = 'folder for fetched books';
/** Somebody is waiting for a search, and can ask again. */
const SEARCH_TIMEOUTS = { retries: 1, firstDelayMs: 300, stallMs: 15_000, longestWaitMs: 5000 };

export interface FetchingParts {
  baseUrl: string | undefined;
  route: Route | undefined;
  settings: SettingsStore;
  shelf: Shelf;
  closing: AbortSignal;
  emit: (event: EngineEvent) => void;
  onWarning: (warning: Cause) => void;
}

interface Job extends BookFetch {
  stopping: AbortController;
}

/** The books that the window has asked for. They come one at a time, to spare the Archive. */
export class Fetching {
  readonly #parts: FetchingParts;
  readonly #baseUrl: string;
  /** By identifier, the latest last. */
  readonly #jobs = new Map<string, Job>();
  readonly #limit = pLimit(1);
  /** The server's last request for a long wait, which the books in the queue respect too. */
  #pause: RunEnded | undefined;

  constructor(parts: FetchingParts) {
    this.#parts = parts;
    this.#baseUrl = parts.baseUrl || ARCHIVE_URL;
  }

  list(): Fetches {
    const fetches = [...this.#jobs.values()].map(({ book, state }) => ({ book, state }));
    return { folder: this.#folder(), fetches: fetches.reverse() };
  }

  setFolder(folder: string): void {
    this.#parts.settings.save({ [FOLDER_SETTING]: folder });
    this.#announce();
  }

  async find(text: string, page: number): Promise<FoundBooks> {
    const { Connection, getRecord, planItem, searchBooks } =
      await import('../../internet-archive/index.ts');
    const signal = this.#parts.closing;
    const connection = new Connection({
      baseUrl: this.#baseUrl,
      ...this.#parts.route,
      signal,
      ...SEARCH_TIMEOUTS,
    });
    const identifier = identifierInAddress(text);
    if (!identifier) return searchBooks(connection, text, page);
    try {
      const record = await getRecord(connection, identifier);
      // Reports now, and not after a click, that the item has nothing to download.
      planItem(record, false);
      const { title, author, year } = record;
      return { books: [{ identifier, title, author, year }], hasMore: false };
    } catch (error) {
      throw withFileName(identifier, error);
    }
  }

  start(book: FoundBook): void {
    const earlier = this.#jobs.get(book.identifier);
    if (earlier && !earlier.stopping.signal.aborted) return;
    const job: Job = { book, state: { stage: 'waiting' }, stopping: new AbortController() };
    const into = this.#folder();
    this.#jobs.set(book.identifier, job);
    this.#announce();
    this.#limit(() => this.#runUnlessPaused(job, into))
      .catch((error: unknown) => this.#update(job, { stage: 'failed', causes: [causeOf(error)] }))
      .finally(() => job.stopping.abort());
  }

  stop(identifier: string): void {
    const job = this.#jobs.get(identifier);
    if (!job || job.state.stage === 'indexing') return;
    this.#update(job, { stage: 'stopped' });
    job.stopping.abort();
  }

  async #runUnlessPaused(job: Job, into: string): Promise<void> {
    if (this.#pause && Date.now() < (this.#pause.until ?? 0)) throw this.#pause;
    const { RunEnded } = await import('../../internet-archive/index.ts');
    await this.#run(job, into).catch((error: unknown) => {
      if (error instanceof RunEnded) this.#pause = error;
      throw error;
    });
  }

  async #run(job: Job, into: string): Promise<void> {
    const { shelf, closing, onWarning } = this.#parts;
    const { identifier } = job.book;
    const { Connection, fetchItem, getRecord, planItem } =
      await import('../../internet-archive/index.ts');
    const signal = AbortSignal.any([closing, job.stopping.signal]);
    signal.throwIfAborted();
    this.#update(job, { stage: 'starting' });

    let retriesAt = 0;
    const connection = new Connection({
      baseUrl: this.#baseUrl,
      ...this.#parts.route,
      signal,
      onRetry: ({ cause, delayMs }) => {
        retriesAt = Date.now() + delayMs;
        this.#update(job, { stage: 'retrying', cause });
      },
    });
    const plan = planItem(await getRecord(connection, identifier), false);
    const { readable, failures } = await fetchItem(connection, plan, {
      into,
      onWarning: (warning) => onWarning(about(identifier, warning)),
      onProgress: (transfer) => {
        if (Date.now() >= retriesAt) this.#update(job, { stage: 'fetching', transfer });
      },
    });
    if (failures.length > 0) return this.#update(job, { stage: 'failed', causes: failures });

    signal.throwIfAborted();
    this.#update(job, { stage: 'indexing' });
    for (const path of readable) await shelf.addItem(path);
    const leftOut = plan.leftOut.map((name) => about(name, { key: 'notOfBook' }));
    const skipped = [...plan.refused, ...leftOut];
    this.#update(job, { stage: 'done', path: readable[0] ?? into, skipped });
  }

  #update(job: Job, state: FetchState): void {
    if (job.stopping.signal.aborted || this.#parts.closing.aborted) return;
    job.state = state;
    this.#announce();
  }

  #announce(): void {
    this.#parts.emit({ name: 'fetching.changed', payload: this.list() });
  }

  #folder(): string {
    const chosen = this.#parts.settings.all()[FOLDER_SETTING];
    return typeof chosen === 'string' ? chosen : join(homedir(), 'Books', 'Internet Archive');
  }
}
