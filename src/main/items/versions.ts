/** Files that show as one picture: an edit and its original, a RAW file and its JPEG, a Live Photo and its film. */
import {
  baseName,
  extensionOf,
  isDevelopedName,
  isRawName,
  withoutExtension,
} from '../../shared/files/names.ts';
import { isFilmName, isLivePair } from '../../shared/model/films.ts';
import type { PageEntry } from '../../shared/model/item.ts';
import { folderKey, uneditedStem } from './sidecars/takeout-names.ts';

/** An iPhone saves the edit of IMG_1234 as IMG_E1234. */
const APPLE_EDIT = /^img_e(?=\d{4}$)/;

const DAY_MS = 24 * 60 * 60 * 1000;

type Version = Pick<PageEntry, 'name' | 'motion' | 'time'>;

function stemOf(name: string): string {
  return withoutExtension(baseName(name)).toLowerCase();
}

/** Only an export cuts its names, and with them the mark of an edit. */
function originalStem(name: string, isExported: boolean): string {
  return uneditedStem(stemOf(name), isExported).replace(APPLE_EDIT, 'img_');
}

/** A camera's numbers come round again. Two files of one shot may be in different zones. */
function isOtherShot(a: Version, b: Version): boolean {
  return Math.abs(Date.parse(a.time?.taken ?? '') - Date.parse(b.time?.taken ?? '')) > DAY_MS;
}

/** The same for all the files that may be versions of one picture. */
export function familyOf(name: string, isExported: boolean): string {
  return `${folderKey(name)}/${originalStem(name, isExported)}`;
}

/** Of one family's files, the one that is shown for `file`, which may be itself. */
export function shownVersion<File extends Version>(file: File, family: readonly File[]): File {
  const isEdit = ({ name }: File): boolean => originalStem(name, true) !== stemOf(name);
  const stills = family.filter(({ name }) => !isFilmName(name));
  if (isFilmName(file.name)) {
    const still = stills.find((each) => isLivePair(each, file));
    return still ? shownVersion(still, family) : file;
  }
  if (isEdit(file)) return file;
  const alike = stills.filter((each) => !isOtherShot(each, file));
  const developed = isRawName(file.name) && alike.find(({ name }) => isDevelopedName(name));
  if (developed) return shownVersion(developed, family);

  // An export's edit has a name of its own, and may have the time of the editing.
  const edit = stills.find(
    (each) => isEdit(each) && (alike.includes(each) || !APPLE_EDIT.test(stemOf(each.name))),
  );
  if (!edit) return file;
  // An edit is a JPEG whatever its original was, but a screenshot may share a photo's number.
  const fit = ({ name }: File): number =>
    extensionOf(name) === extensionOf(edit.name) ? 2 : +!/\.png$/i.test(name);
  const rivals = stills.filter(
    (each) => !isEdit(each) && !isRawName(each.name) && !isOtherShot(each, edit),
  );
  return rivals.some((each) => fit(each) > fit(file)) ? file : edit;
}
