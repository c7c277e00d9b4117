/** Canon's newer cameras keep each of EXIF's directories as a TIFF of its own, in a CR3 and in a film. */
import { findBox } from './boxes.ts';
import { type Draft, readDirectories, TAG, writeTiff } from './tiff-directories.ts';

export const CANON_UUID = '85c0b687820f11e08111f4ce462b6a48';

/** From what follows the identifier in Canon's box. */
export function canonExif(canon: Buffer | undefined): Buffer | undefined {
  const [main, exif, gps] = ['CMT1', 'CMT2', 'CMT4'].map((type) => {
    const box = findBox(canon, type);
    return box?.toString('latin1', 0, 2) === 'II' ? readDirectories(box)[0] : undefined;
  });
  if (!main) return undefined;
  const draft: Draft = new Map(main);
  const parts = [[TAG.exif, exif], [TAG.gps, gps]] as const; // prettier-ignore
  for (const [tag, directory] of parts) {
    if (directory) draft.set(tag, directory);
    else draft.delete(tag);
  }
  return writeTiff(draft);
}
