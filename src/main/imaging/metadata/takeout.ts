/** The JSON that Google Takeout writes for each picture. */
import * as z from 'zod/mini';
import type { Fields } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import { fromUnixTime } from './dates.ts';
import type { Supplement } from './merge.ts';
import { decodeDocument, trimPadding } from './text.ts';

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

/** Python's `json` writes NaN and Infinity, and an edit by hand may leave a last comma. */
function parseJson(json: string): unknown {
  const mend = (token: string): string => (token[0] === '"' ? token : token === ',' ? '' : 'null');
  try {
    return JSON.parse(json);
  } catch {
    return JSON.parse(json.replace(/"(?:[^"\\]|\\.)*"?|NaN|-?Infinity|,(?=\s*[}\]])/gs, mend));
  }
}

/** Throws if it is not a JSON object. */
export function readTakeout(bytes: Buffer): Supplement {
  const { description, photoTakenTime, people, geoData, geoDataExif } = sidecarSchema.parse(
    parseJson(decodeDocument(bytes)),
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
