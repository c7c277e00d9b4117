/** The files of an EPUB, as its documents link to them. */
import { posix } from 'node:path';
import type { Cause } from '../../../shared/causes.ts';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { folderOf } from '../../../shared/files/names.ts';
import { MAX_EPUB_DOCUMENT_BYTES, MAX_EPUB_MARKUP_BYTES } from '../../../shared/limits.ts';
import { checkBytes, type Entry, normaliseName } from '../../containers/container.ts';
import { readText } from '../../containers/read-text.ts';
import type { XmlElement } from '../../text/xml/elements.ts';
import { readRoot } from '../../text/xml/loose.ts';
import { warnAbout } from '../item.ts';

/** Run by run, so that a `%` that stands for itself spoils nothing else. */
function percentDecoded(href: string): string {
  return href.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
  );
}

export class EpubFiles {
  readonly #root: string;
  readonly #byName: Map<string, Entry>;
  #bytesRead = 0;

  /** `root` is the folder that holds META-INF, with its slash, or empty. */
  constructor(entries: readonly Entry[], root: string) {
    this.#root = root;
    // Books made on Windows or a Mac get the case wrong unnoticed. The exact name comes first.
    this.#byName = new Map([
      ...entries.map((entry) => [entry.name.toLowerCase(), entry] as const),
      ...entries.map((entry) => [entry.name, entry] as const),
    ]);
  }

  /** The file that a link in `from` means. Without `from`, the link starts at the root. */
  find(href: string, from?: Entry): Entry | undefined {
    const base = from && !href.startsWith('/') ? folderOf(from.name) : this.#root;
    // Some writers put the file's name there as it is.
    for (const path of [percentDecoded(href.trim().replace(/[?#].*/s, '')), href]) {
      const name = posix.join('/', base, normaliseName(path)).slice(1);
      const entry = this.#byName.get(name) ?? this.#byName.get(name.toLowerCase());
      if (entry) return entry;
    }
    return undefined;
  }

  /** All that is read of one book counts towards one limit. */
  async text(entry: Entry, warn?: (warning: Cause) => void): Promise<string> {
    checkBytes(entry.size, MAX_EPUB_DOCUMENT_BYTES);
    checkBytes((this.#bytesRead += entry.size), MAX_EPUB_MARKUP_BYTES);
    return readText(entry, MAX_EPUB_DOCUMENT_BYTES, warn);
  }

  async document(entry: Entry, warn?: (warning: Cause) => void): Promise<XmlElement> {
    const root = await readRoot(await this.text(entry, warn));
    if (!root) throw new ZipleafError('damaged', { key: 'xmlDamaged' });
    return root;
  }

  /** For a document that the book cannot do without: a failure names it. */
  required(entry: Entry, warnings: Cause[] = []): Promise<XmlElement> {
    return this.document(entry, warnAbout(entry, warnings)).catch((error: unknown) => {
      throw withFileName(entry.name, error);
    });
  }
}

/** Whether an attribute that lists words, such as `properties`, has this one, with any prefix. */
export function hasWord(list: string | undefined, word: string): boolean {
  return (list ?? '').split(/\s+/).some((each) => each.slice(each.indexOf(':') + 1) === word);
}
