/** Apple's export of iCloud Photos lists each picture's date in Photo Details.csv, beside the pictures. */
import { ZipleafError } from '../../../shared/errors.ts';
import { baseName, folderOf, withoutExtension } from '../../../shared/files/names.ts';
import { withoutPartNumbers } from '../../../shared/files/part-names.ts';
import type { Supplement } from '../../../shared/model/item.ts';
import { englishMonthIn, parseDateTime, type Taken } from '../../imaging/metadata/dates.ts';
import {
  type AlbumReader,
  byMembers,
  checkCountOf,
  inTables,
  type Row,
  type SidecarReader,
} from './sidecar.ts';

/** `Saturday June 4,2022 12:11 PM GMT` */
const DATE = /^(?:\w+,? )?(\w+) (\d\d?), ?(\d{4}),? (\d\d?):(\d\d)(:\d\d)? ?([ap]m)? ?(\S*)$/i;
const COLUMNS = ['imgName', 'originalCreationDate'];
const FLAGS = ['favorite', 'hidden', 'deleted'];

function parseDate(text: string): Taken {
  const match = DATE.exec(text.replace(/\s+/g, ' '));
  if (!match) return parseDateTime(text, 'Z');
  const [, name = '', day, year, hour, minute, second = '', half, zone = ''] = match;
  const month = englishMonthIn(name);
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  return parseDateTime(
    `${year}-${month}-${day} ${hours}:${minute}${second}`,
    zone.replace(/^GMT(?=[+-])/, ''),
  );
}

/** In its own part first, since the parts of an export repeat names. */
function keysOf(folder: string, name: string): string[] {
  return [folder, withoutPartNumbers(folder)].map((each) =>
    `${each}/${name}`.normalize().toLowerCase(),
  );
}

async function parseCsv(csv: string): Promise<string[][]> {
  for (const lineEnd of '\r\n') checkCountOf(csv, lineEnd);
  const { default: papa } = await import('papaparse');
  return papa.parse<string[]>(csv.replace(/\r\n?/g, '\n'), { skipEmptyLines: 'greedy' }).data;
}

async function rowsIn(csv: string, file: string): Promise<Row[]> {
  const table = await parseCsv(csv);
  const columnsIn = (row: readonly string[] = [], names = COLUMNS): number[] =>
    names.map((name) => row.findIndex((cell) => cell.trim().toLowerCase() === name.toLowerCase()));
  const header = table.findIndex((row) => !columnsIn(row).includes(-1));
  if (header === -1)
    throw new ZipleafError('damaged', { key: 'columnsMissing', name: COLUMNS.join(', ') });

  const [columns, flags] = [columnsIn(table[header]), columnsIn(table[header], FLAGS)];
  return table.slice(header + 1).flatMap((row) => {
    const [name = '', date = ''] = columns.map((at) => row[at]?.trim());
    const [isFavourite, isHidden, isDeleted] = flags.map((at) => /^\s*yes/i.test(row[at] ?? ''));
    const status = isHidden ? 'hidden' : isDeleted ? 'trashed' : 'shown';
    const supplement: Supplement = { ...parseDate(date), iptc: {}, isFavourite, status };
    return [...new Set(keysOf(folderOf(file), name))].map((key): Row => [key, supplement]);
  });
}

const nameKey = (name: string): string => baseName(name).trim().normalize().toLowerCase();

/** Albums/NAME.csv has a header, and then a picture's name on each line. Apple makes the one of RAW files. */
export const icloudAlbums: AlbumReader = {
  accepts: (name) => /(?:^|\/)Albums\/(?!RAW\.csv)[^/]+\.csv$/i.test(name),
  read: byMembers(
    async (csv, file) => [
      [withoutExtension(baseName(file)), (await parseCsv(csv)).map(([name = '']) => nameKey(name))],
    ],
    (picture) => [nameKey(picture)],
  ),
};

export const icloud: SidecarReader = {
  accepts: (name) => /(?:^|\/)Photo Details(?:[ -]\d+)?\.csv$/i.test(name),
  finder: inTables({
    rowsIn,
    find(picture, rows) {
      const keys = keysOf(folderOf(picture), baseName(picture));
      const found = keys.map(rows).find(({ length }) => length > 0) ?? [];
      // Two pictures had this name, and nothing says which of them kept it.
      return found.every(({ taken }) => taken === found[0]?.taken) ? found : [];
    },
  }),
};
