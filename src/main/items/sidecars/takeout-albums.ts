/** The albums of a Takeout export are folders, with a JSON file that gives their title. */
import * as z from 'zod/mini';
import type { Entry } from '../../containers/container.ts';
import { lenient, parseJson, text } from './json.ts';
import { type AlbumFinder, MAX_NAMESAKES, readList } from './sidecar.ts';
import { folderKey, matcherInAnyFolder } from './takeout-names.ts';
import { parseTakeout } from './takeout.ts';

/** It is named in the account's language. A picture's own file has an extension or a number in its name. */
const ALBUM_FILE = /(?:^|\/)[^\d./]{1,24}(?:\(\d+\))?\.json$/i;
/** Before 2021 each day had a folder, with such a file. */
const DAY = /^\d{4}-\d\d-\d\d(?: #\d+|\s?-\s?[\d-]+)?$/;
/** A picture is in few albums, but a camera's counter comes round. */
const MAX_CANDIDATES = 32;

const album = z.object({ title: text, photoTakenTime: z.optional(z.unknown()) });
const schema = z.extend(album, { albumData: lenient(album) });

async function titleAmong(files: readonly Entry[]): Promise<string | undefined> {
  for (const file of files.slice(0, MAX_NAMESAKES)) {
    const record = await readList(file, (json) => schema.parse(parseJson(json)));
    const { title, photoTakenTime } = record?.albumData ?? record ?? {};
    if (title && !photoTakenTime && !DAY.test(title)) return title;
  }
  return undefined;
}

export async function takeoutAlbums(files: readonly Entry[]): Promise<AlbumFinder> {
  const titles = new Map<string, string>();
  const described = files.filter(({ name }) => ALBUM_FILE.test(name));
  for (const [folder, own] of Map.groupBy(described, ({ name }) => folderKey(name))) {
    const title = await titleAmong(own);
    if (title) titles.set(folder, title);
  }
  const inAlbums = titles.size > 0 ? files.filter(({ name }) => titles.has(folderKey(name))) : [];
  const namesakes = matcherInAnyFolder(inAlbums);

  return async (picture, supplements) => {
    const own = titles.get(folderKey(picture));
    if (own) return [own];
    // An album may hold only a copy of the sidecar, with the picture in its year's folder.
    const found = [];
    for (const file of namesakes(picture).slice(0, MAX_CANDIDATES)) {
      const taken = (await readList(file, parseTakeout))?.taken;
      if (taken && supplements.some((each) => each.taken === taken))
        found.push(titles.get(folderKey(file.name)) ?? '');
    }
    return found;
  };
}
