/** Flickr's export has photo_ID.json for the picture with that ID in its name, often in another folder. */
import * as z from 'zod/mini';
import { baseName } from '../../../shared/files/names.ts';
import type { Supplement } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import { parseDateTime } from '../../imaging/metadata/dates.ts';
import { filled, listOf, number, parseJson, text } from './json.ts';
import { type AlbumReader, byMembers, byName, type SidecarReader } from './sidecar.ts';

const FILE_NAME = /(?:^|\/)photo_(\d+)(?:_[\da-f]+)?\.json$/i;
/** TITLE_ID_o.jpg, ID_SECRET_o.jpg, or a film's TITLE_ID.mp4. */
const ID_PLACES = [/(?:^|_)(\d+)(?:_o)?\.\w+$/, /(?:^|_)(\d+)_[\da-f]+_o\.\w+$/];
const UNITS_PER_DEGREE = 1e6;

const schema = z.object({
  ...{ name: text, description: text, date_taken: text },
  tags: listOf(z.object({ tag: text })),
  geo: listOf(z.object({ latitude: number, longitude: number })),
});

/** A description is HTML, with links and little else. */
async function plainText(html = ''): Promise<string> {
  const { decodeHTML } = await import('entities/decode');
  const tags = /<\/?(?:a|b|i|u|s|p|br|em|strong|blockquote|img)\b[^<>]*>/gi;
  return decodeHTML(html.replace(tags, (tag) => (/^<(?:br|\/p)/i.test(tag) ? '\n' : ''))).trim();
}

async function parse(json: string): Promise<Supplement> {
  const { name, description, date_taken, tags = [], geo = [] } = schema.parse(parseJson(json));
  const given = [geo[0]?.latitude ?? NaN, geo[0]?.longitude ?? NaN];
  // Tools that mend an export put the decimal point back.
  const [latitude, longitude] = given.every(Number.isInteger)
    ? given.map((units) => units / UNITS_PER_DEGREE)
    : given;
  return {
    ...parseDateTime(date_taken),
    iptc: filled({
      title: [name],
      caption: [await plainText(description)],
      subject: tags.map(({ tag }) => tag),
    }),
    position: positionOf(latitude, longitude),
  };
}

function idsOf(picture: string): string[] {
  return ID_PLACES.flatMap((place) => place.exec(baseName(picture))?.[1] ?? []);
}

const albumsSchema = z.object({
  albums: listOf(z.object({ title: text, photos: listOf(z.coerce.string()) })),
});

export const flickrAlbums: AlbumReader = {
  accepts: (name) => baseName(name).toLowerCase() === 'albums.json',
  read: byMembers((json) => {
    const { albums = [] } = albumsSchema.parse(parseJson(json));
    return albums.map(({ title = '', photos = [] }) => [title, photos]);
  }, idsOf),
};

export const flickr: SidecarReader = {
  accepts: (name) => FILE_NAME.test(name),
  finder: byName((file) => FILE_NAME.exec(file)?.[1] ?? '', idsOf, parse),
};
