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

type Version = Pick<PageEntry, 'name' | 'motion' | 'time'>;

function stemOf(name: string): string {
  return withoutExtension(baseName(name)).toLowerCase();
}

/** Only an export cuts its names, and with them the mark of an edit. */
function originalStem(name: string, isExported: boolean): string {
  return uneditedStem(stemOf(name), isExported).replace(APPLE_EDIT, 'img_');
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
  const developed = isRawName(file.name) && stills.find(({ name }) => isDevelopedName(name));
  if (developed) return shownVersion(developed, family);

  const edit = stills.find(isEdit);
  if (!edit) return file;
  // An edit is a JPEG whatever its original was, but a screenshot may share a photo's number.
  const isAlike = ({ name }: File): boolean => extensionOf(name) === extensionOf(edit.name);
  return isAlike(file) || !stills.some((each) => !isEdit(each) && isAlike(each)) ? edit : file;
}
