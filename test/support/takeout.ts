/** A small Google Takeout in three parts, with the habits of a real one. */
import { zip } from './files.ts';
import { flat, jpeg } from './pictures.ts';

export const TAKEOUT = 'takeout-20250105T101500Z';
const ROOT = 'Takeout/Google Photos/';
export const TOKYO = { latitude: 35.6812, longitude: 139.7671 };

export const takenAt = (number, taken, width = 600, height = 400) =>
  flat(number, width, height)
    .withExif({ IFD2: { DateTimeOriginal: taken } })
    .jpeg()
    .toBuffer();

export const sidecarOf = (name, utc, fields = {}) => ({
  [`${name}.supplemental-metadata.json`]: JSON.stringify({
    photoTakenTime: { timestamp: String(Date.parse(`${utc}Z`) / 1000) },
    geoData: { latitude: 0, longitude: 0 },
    ...fields,
  }),
});

/** Returns the parts' paths. */
export function writeTakeout(
  workspace,
  parts,
  { folder = 'Downloads', pack = zip, ending = '.zip' } = {},
) {
  return Promise.all(
    parts.map((files, at) =>
      workspace.file(
        `${folder}/${TAKEOUT}-00${at + 1}${ending}`,
        pack(Object.entries(files).map(([name, content]) => [ROOT + name, content])),
      ),
    ),
  );
}

/** Its timeline, the newest first. */
export const TIMELINE = ['snow.jpg', 'lanterns.jpg', 'temple.jpg', 'quay-edited.jpg'];

export function ownersParts() {
  const lanterns = {
    description: 'Lanterns at dusk',
    favorited: true,
    geoData: TOKYO,
    people: [{ name: 'Ada Marsh' }],
  };
  return [
    {
      'Photos from 2019/lanterns.jpg': jpeg(1, 600, 400),
      'Photos from 2019/quay.jpg': takenAt(2, '2019:06:15 10:00:00'),
      'Photos from 2019/temple.jpg': jpeg(4, 400, 600),
      'Bin/blurred.jpg': takenAt(5, '2020:01:01 12:00:00'),
      'Japan_ summer/metadata.json': JSON.stringify({ title: 'Japan: summer' }),
    },
    {
      'Photos from 2019/quay-edited.jpg': takenAt(3, '2019:06:15 10:00:00'),
      'Photos from 2021/snow.jpg': takenAt(6, '2021:03:01 12:00:00'),
      'Photos from 2021/receipt.jpg': takenAt(7, '2021:04:01 12:00:00'),
      'Japan_ summer/lanterns.jpg': jpeg(1, 600, 400),
    },
    {
      ...sidecarOf('Photos from 2019/lanterns.jpg', '2019-06-30T22:30:00', lanterns),
      ...sidecarOf('Japan_ summer/lanterns.jpg', '2019-06-30T22:30:00', lanterns),
      // It has no position, and its album has only this copy of its sidecar.
      ...sidecarOf('Photos from 2019/temple.jpg', '2019-06-29T20:00:00'),
      ...sidecarOf('Japan_ summer/temple.jpg', '2019-06-29T20:00:00'),
      ...sidecarOf('Bin/blurred.jpg', '2020-01-01T12:00:00', { trashed: true }),
      ...sidecarOf('Photos from 2021/receipt.jpg', '2021-04-01T12:00:00', { archived: true }),
    },
  ];
}
