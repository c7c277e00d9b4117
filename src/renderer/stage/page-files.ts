import { createContext } from 'react';
import { RETRY_DELAYS_MS } from '../controls/Picture.tsx';
import { fetchBlob } from '../host/fetch-blob.ts';

const MAX_HELD_BYTES = 24 * 2 ** 20;

export async function fetchWithRetries(url: string, signal: AbortSignal): Promise<Blob> {
  for (const delay of RETRY_DELAYS_MS) {
    const file = await fetchBlob(url, signal).catch(() => null);
    if (file) return file;
    await new Promise((resume) => setTimeout(resume, delay));
  }
  return fetchBlob(url, signal);
}

/** Pages at their size on screen, still compressed: those lately shown, and those read ahead. */
export class PageFiles {
  readonly #maxBytes: number;
  /** The least recently used comes first. */
  readonly #held = new Map<string, Blob>();
  #heldBytes = 0;
  #ahead: string[] = [];
  /** What is read ahead must not push out the nearer pages that came before it. */
  #roomAhead = 0;
  #isReading = false;

  constructor(maxBytes = MAX_HELD_BYTES) {
    this.#maxBytes = maxBytes;
  }

  async get(url: string, signal: AbortSignal): Promise<Blob> {
    return this.#hold(url, this.#held.get(url) ?? (await fetchWithRetries(url, signal)));
  }

  /** In order and one at a time, which leaves the other decoders free. Replaces the last list. */
  async readAhead(urls: readonly string[]): Promise<void> {
    this.#ahead = [...urls];
    this.#roomAhead = this.#maxBytes / 2;
    if (this.#isReading) return;
    this.#isReading = true;
    for (let url; this.#roomAhead > 0 && (url = this.#ahead.shift());) {
      // A failure is met again, and shown, when the page is turned to.
      const file = this.#held.get(url) ?? (await fetchBlob(url).catch(() => null));
      if (file) this.#roomAhead -= this.#hold(url, file).size;
    }
    this.#isReading = false;
  }

  #hold(url: string, file: Blob): Blob {
    this.#release(url);
    this.#held.set(url, file);
    this.#heldBytes += file.size;
    for (const oldest of this.#held.keys())
      if (this.#heldBytes > this.#maxBytes) this.#release(oldest);
    return file;
  }

  #release(url: string): void {
    this.#heldBytes -= this.#held.get(url)?.size ?? 0;
    this.#held.delete(url);
  }
}

/** Null where nothing is read ahead. */
export const PageFilesContext = createContext<PageFiles | null>(null);
