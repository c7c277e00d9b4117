/** The file of `zipleaf shelf export`. docs/stored-data.md describes it. */
import * as z from 'zod/mini';
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import { decodeWhole } from '../../text/xml/decode.ts';
import { savedItemSchema } from '../db/saved-item.ts';

export const FORMAT = 'zipleaf-shelf';
export const VERSION = 1;

const headerSchema = z.object({ format: z.literal(FORMAT), version: z.int() });
const locationSchema = z.object({
  path: z.string(),
  volume: z.nullable(z.string()),
  picture: z.nullable(z.string()),
  openedAt: z.nullable(z.int()),
});
const exportSchema = z.extend(headerSchema, {
  folders: z.array(z.string()),
  settings: z.record(z.string(), z.unknown()),
  items: z.array(z.extend(savedItemSchema, { locations: z.array(locationSchema) })),
});

export type ShelfExport = z.infer<typeof exportSchema>;
export type ItemLocation = z.infer<typeof locationSchema>;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ZipleafError('damaged', `it is not a whole JSON file (${messageOf(error)})`);
  }
}

export function parseExport(bytes: Buffer): ShelfExport {
  // An editor may have saved it again, in another encoding.
  const json = parseJson(decodeWhole(bytes));
  const version = headerSchema.safeParse(json).data?.version;
  if (version === undefined) throw new ZipleafError('unsupported', 'it is not a Zipleaf export');
  if (version > VERSION)
    throw new ZipleafError('unsupported', 'it was written by a newer Zipleaf; update to import it');
  const parsed = exportSchema.safeParse(json);
  if (parsed.success) return parsed.data;
  throw new ZipleafError(
    'damaged',
    `its field ${parsed.error.issues[0]?.path.join('.')} is not valid`,
  );
}
