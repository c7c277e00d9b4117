/** The parts of a schema for a service's JSON. A null, or a value of another type, costs only its own field. */
import * as z from 'zod/mini';
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import { parseLooseJson } from '../../../shared/files/json.ts';
import type { Fields } from '../../../shared/model/item.ts';
import { trimPadding } from '../../imaging/metadata/charsets.ts';
import { checkCountOf } from './sidecar.ts';

export function lenient<T>(schema: z.ZodMiniType<T>): z.ZodMiniType<T | undefined> {
  return z.catch(z.optional(schema), undefined);
}

/** A single value counts as a list of one. */
export function listOf<T>(schema: z.ZodMiniType<T | undefined>): z.ZodMiniType<T[] | undefined> {
  const each = lenient(schema);
  const parse = (value: unknown): T[] => [value].flat().flatMap((one) => each.parse(one) ?? []);
  return z.optional(z.pipe(z.unknown(), z.transform(parse)));
}

export const text = lenient(z.pipe(z.string(), z.transform(trimPadding)));
export const number = lenient(
  z.union([z.number(), z.pipe(z.string().check(z.regex(/\d/)), z.transform(Number))]),
);
/** Since 1970. A number that would be past the year 5000 is in milliseconds. */
export const seconds = z.pipe(
  number,
  z.transform((count = 0) => (count > 1e11 ? count / 1000 : count)),
);

/** An empty object takes twenty times as much memory as text, so they are counted first. */
export function parseJson(json: string): unknown {
  checkCountOf(json, '{[');
  try {
    return parseLooseJson(json);
  } catch (error) {
    throw new ZipleafError('damaged', { key: 'notJson', detail: messageOf(error) });
  }
}

/** Leaves out what is empty, so that another source may fill it. */
export function filled(fields: Record<string, (string | undefined)[]>): Fields {
  const entries = Object.entries(fields).map(
    ([name, values]) => [name, values.flatMap((value) => value || [])] as const,
  );
  return Object.fromEntries(entries.filter(([, values]) => values.length > 0));
}
