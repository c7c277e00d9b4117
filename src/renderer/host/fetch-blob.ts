import { type Failure, ZipleafError } from '../../shared/errors.ts';
import { words } from '../../shared/words/index.ts';

/** The bytes at one of the engine's URLs, or its reason for having none. */
export async function fetchBlob(url: string, signal?: AbortSignal): Promise<Blob> {
  const response = await fetch(url, { signal }).catch(() => {
    throw new Error(words.engineGone);
  });
  if (response.ok) return response.blob();
  const { error } = (await response.json()) as { error: Failure };
  throw new ZipleafError(error.code, error.message);
}
