/** The JSON that Google Takeout writes for each picture. */
import * as z from 'zod/mini';
import type { Cause } from '../../../shared/causes.ts';
import { parseLooseJson } from '../../../shared/files/json.ts';
import type { Fields } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import { decodeText } from '../../containers/decode-text.ts';
import { fromUnixTime } from './dates.ts';
import type { Supplement } from './merge.ts';
import { trimPadding } from './charsets.ts';

/** A null, or a value of another type, costs only its own field. */
function lenient<T>(schema: z.ZodMiniType<T>): z.ZodMiniType<T | undefined> {
  return z.catch(z.optional(schema), undefined);
}

const text = lenient(z.pipe(z.string(), z.transform(trimPadding)));
const number = lenient(
  z.union([z.number(), z.pipe(z.string().check(z.regex(/\d/)), z.transform(Number))]),
);
const place = lenient(z.object({ latitude: number, longitude: number }));
const sidecarSchema = z.object({
  description: text,
  photoTakenTime: lenient(z.object({ timestamp: number })),
  people: lenient(z.array(lenient(z.object({ name: text })))),
  geoData: place,
  geoDataExif: place,
});

/** Throws if it is not a JSON object. */
export function readTakeout(bytes: Buffer, warn?: (warning: Cause) => void): Supplement {
  const { description, photoTakenTime, people, geoData, geoDataExif } = sidecarSchema.parse(
    parseLooseJson(decodeText(bytes, warn)),
  );
  const iptc: Fields = {};
  if (description) iptc.caption = [description];
  const names = people?.flatMap((person) => person?.name || []);
  if (names?.length) iptc.subject = names;
  return {
    ...fromUnixTime(photoTakenTime?.timestamp ?? 0),
    iptc,
    position:
      positionOf(geoData?.latitude, geoData?.longitude) ??
      positionOf(geoDataExif?.latitude, geoDataExif?.longitude),
  };
}
