/** The JSON that Google Takeout writes for each picture, and that Ente imitates. */
import * as z from 'zod/mini';
import { baseName, extensionOf, folderOf } from '../../../shared/files/names.ts';
import type { Supplement } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import { fromUnixTime } from '../../imaging/metadata/dates.ts';
import { filled, lenient, listOf, number, parseJson, seconds, text } from './json.ts';
import { byName, fileSidecar, MAX_NAMESAKES, type SidecarReader } from './sidecar.ts';
import { takeoutMatcher } from './takeout-names.ts';

const time = lenient(z.object({ timestamp: seconds }));
const place = lenient(z.object({ latitude: number, longitude: number }));
const flag = lenient(z.boolean());
const schema = z.object({
  ...{ favorited: flag, trashed: flag, archived: flag, inLockedFolder: flag },
  ...{ description: text, caption: text, photoTakenTime: time, creationTime: time },
  people: listOf(z.object({ name: text })),
  geoData: place,
  geoDataExif: place,
});

function supplementOf(record: z.infer<typeof schema>): Supplement {
  const { description, photoTakenTime, people = [], geoData, geoDataExif } = record;
  const isHidden = record.archived || record.inLockedFolder;
  return {
    ...fromUnixTime(photoTakenTime?.timestamp ?? 0),
    iptc: filled({ caption: [description] }),
    isFavourite: record.favorited,
    status: isHidden ? 'hidden' : record.trashed ? 'trashed' : 'shown',
    people: people.flatMap(({ name }) => name || []),
    position:
      positionOf(geoData?.latitude, geoData?.longitude) ??
      positionOf(geoDataExif?.latitude, geoDataExif?.longitude),
  };
}

/** Throws if it is not a JSON object. */
export function parseTakeout(json: string): Supplement {
  return supplementOf(schema.parse(parseJson(json)));
}

export const takeout: SidecarReader = {
  accepts: (name) => extensionOf(name) === 'json',
  finder: (files) => {
    const match = takeoutMatcher(files);

    return (picture) =>
      match(picture)
        .slice(0, MAX_NAMESAKES)
        .map((file) => fileSidecar(file, parseTakeout));
  },
};

/** Google's `creationTime` is the upload's, and Ente's the picture's. */
function parseEnte(json: string): Supplement {
  const record = schema.parse(parseJson(json));
  return supplementOf({
    ...record,
    description: record.description || record.caption,
    photoTakenTime: record.photoTakenTime ?? record.creationTime,
  });
}

export const ente: SidecarReader = {
  accepts: (name) => /(?:^|\/)metadata\/[^/]+\.json$/i.test(name),
  finder: byName(
    (file) => `${folderOf(folderOf(file))}/${baseName(file)}`.toLowerCase(),
    (picture) => [`${folderOf(picture)}/${baseName(picture)}.json`.toLowerCase()],
    parseEnte,
  ),
};
