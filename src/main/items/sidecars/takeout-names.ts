/** Matches a picture to its JSON in a Google Takeout export, whose names are cut and renumbered. */
import { baseName, folderOf, withoutExtension } from '../../../shared/files/names.ts';
import { withoutPartNumbers } from '../../../shared/files/part-names.ts';
import type { Entry } from '../../containers/container.ts';

const TAKEOUT_SUFFIX = '.supplemental-metadata';
/**
 * Takeout usually cuts a sidecar's name to 46 characters, before any "(1)" and the ".json". A name
 * much shorter than that is whole, and so belongs to another picture.
 */
const MIN_CUT_BYTES = 40;
/** Takeout marks an edit in the account's language. */
const EDIT_MARKS = [
  ...['edited', 'bearbeitet', 'modifié', 'editado', 'ha editado', 'editada', 'editat', 'bewerkt'],
  ...['modificato', 'edytowane', 'redigert', 'redigeret', 'redigerad', 'muokattu', 'upraveno'],
  ...['szerkesztve', 'düzenlendi', 'измененный', '編集済み', '已修改', '已編輯', '수정됨'],
];
/** An edit is saved as a JPEG, whatever its original was. */
const EDITED_EXTENSIONS = ['.heic', '.png', '.jpeg', '.jpg', '.webp', '.dng'];

export function folderKey(name: string): string {
  return withoutPartNumbers(folderOf(name)).toLowerCase();
}

function splitCopyNumber(stem: string): [stem: string, copy: string] {
  const at = stem.endsWith(')') ? stem.search(/\(\d+\)$/) : -1;
  return at === -1 ? [stem, ''] : [stem.slice(0, at), stem.slice(at)];
}

/** A name without whatever a cut has left of Takeout's suffix. */
function withoutSuffix(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 && TAKEOUT_SUFFIX.startsWith(name.slice(dot)) ? name.slice(0, dot) : name;
}

/** In a long name, the mark is cut too. */
function withoutEditMark(stem: string, isExported = true): string {
  const dash = stem.lastIndexOf('-');
  if (dash <= 0) return stem;
  const ending = stem.slice(dash + 1);
  const mayBeCut = isExported && Buffer.byteLength(stem) >= MIN_CUT_BYTES;
  const isEdit = EDIT_MARKS.some((mark) => (mayBeCut ? mark.startsWith(ending) : mark === ending));
  return isEdit ? stem.slice(0, dash) : stem;
}

/** The stem of the picture that this one is an edit of, or else its own. Both are in lower case. */
export function uneditedStem(stem: string, isExported: boolean): string {
  const [uncopied, copy] = splitCopyNumber(stem);
  return withoutEditMark(uncopied, isExported) + copy;
}

/** The sidecars of one folder. All names here are in lower case. */
class FolderSidecars {
  readonly #json = new Map<string, Entry[]>();
  /** The lengths of the names that may have been cut, longest first. */
  readonly #cutLengths: number[];

  constructor(sidecars: readonly Entry[]) {
    const lengths = new Set<number>();
    for (const entry of sidecars) {
      const whole = withoutExtension(baseName(entry.name).toLowerCase());
      const [name, copy] = splitCopyNumber(whole);
      for (const key of new Set([whole, withoutSuffix(name) + copy])) {
        const others = this.#json.get(key);
        if (others) others.push(entry);
        else this.#json.set(key, [entry]);
      }
      if (Buffer.byteLength(name) >= MIN_CUT_BYTES) lengths.add(name.length);
    }
    this.#cutLengths = [...lengths].sort((a, b) => b - a);
  }

  /** An edit shares its original's sidecar. */
  find(name: string): Entry[] {
    const stem = withoutExtension(name);
    const extension = name.slice(stem.length);
    const own = this.#ofCopy(stem, extension);
    const [uncopied, copy] = splitCopyNumber(stem);
    const original = withoutEditMark(uncopied);
    if (own || original === uncopied) return own ?? [];
    const extensions = [extension, ...EDITED_EXTENSIONS];
    return extensions.map((other) => this.#ofCopy(original + copy, other)).find(Boolean) ?? [];
  }

  /** A second IMG.jpg is IMG(1).jpg, but its sidecar is IMG.jpg(1).json. */
  #ofCopy(stem: string, extension: string): Entry[] | undefined {
    const [uncopied, copy] = splitCopyNumber(stem);
    if (!copy) return this.#named(stem, extension, '');
    // The number may be part of the name as it was uploaded, but then a cut must not drop it.
    return this.#named(stem, extension, '', stem.length) ?? this.#named(uncopied, extension, copy);
  }

  #named(stem: string, extension: string, copy: string, minCut = 0): Entry[] | undefined {
    const name = stem + extension;
    const whole = this.#json.get(name + copy) ?? this.#json.get(stem + copy);
    if (whole) return whole;
    for (const length of this.#cutLengths) {
      if (length >= name.length || length < minCut) continue;
      const cut = name.slice(0, length);
      const found = this.#json.get(cut + copy);
      if (found && Buffer.byteLength(cut) >= MIN_CUT_BYTES) return found;
    }
    return undefined;
  }
}

export function matcherInAnyFolder(files: readonly Entry[]): (picture: string) => Entry[] {
  const sidecars = new FolderSidecars(files);
  return (name) => sidecars.find(baseName(name).toLowerCase());
}

export function takeoutMatcher(files: readonly Entry[]): (picture: string) => Entry[] {
  const groups = Map.groupBy(files, ({ name }) => folderKey(name));
  const folders = new Map([...groups].map(([key, group]) => [key, new FolderSidecars(group)]));
  return (name) => folders.get(folderKey(name))?.find(baseName(name).toLowerCase()) ?? [];
}
