/** The files of an EPUB, as its documents link to them. */
import { posix } from 'node:path';
import type { Cause } from '../../../shared/causes.ts';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { folderOf } from '../../../shared/files/names.ts';
import { type Entry, normaliseName } from '../../containers/container.ts';
import { decodeText } from '../../containers/decode-text.ts';
import { readHead } from '../../containers/read.ts';
import type { XmlElement } from '../../text/xml/elements.ts';
import { readRoot } from '../../text/xml/loose.ts';
import { warnAbout } from '../item.ts';

const MAX_DOCUMENT_BYTES = 8 * 2 ** 20;

/** Run by run, so that a `%` that stands for itself spoils nothing else. */
function percentDecoded(href: string): string {
  return href.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
  );
}

export class EpubFiles {
  readonly #root: string;
  readonly #byName: Map<string, Entry>;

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
}

export async function readDocument(
  entry: Entry,
  warn?: (warning: Cause) => void,
): Promise<XmlElement> {
  const root = await readRoot(decodeText(await readHead(entry, MAX_DOCUMENT_BYTES), warn));
  if (!root) throw new ZipleafError('damaged', { key: 'xmlDamaged' });
  return root;
}

/** For a document that the book cannot do without: a failure names it. */
export function readRequired(entry: Entry, warnings: Cause[] = []): Promise<XmlElement> {
  return readDocument(entry, warnAbout(entry, warnings)).catch((error: unknown) => {
    throw withFileName(entry.name, error);
  });
}

/** Whether an attribute that lists words, such as `properties`, has this one, with any prefix. */
export function hasWord(list: string | undefined, word: string): boolean {
  return (list ?? '').split(/\s+/).some((each) => each.slice(each.indexOf(':') + 1) === word);
}
