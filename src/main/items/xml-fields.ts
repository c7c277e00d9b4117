import type { Cause } from '../../shared/causes.ts';
import { MAX_RECORD_BYTES } from '../../shared/limits.ts';
import type { Fields } from '../../shared/model/item.ts';
import { checkBytes, type Entry } from '../containers/container.ts';
import { streamEntry } from '../containers/read.ts';
import { readElements } from '../text/xml/elements.ts';
import { orWarn } from './item.ts';

export type Field = [name: string, value: string];

/** Gathers the values of each name, trimmed. Empty ones are left out. */
export function fieldsOf(pairs: readonly Field[]): Fields {
  const filled = pairs.filter(([, value]) => value.trim());
  const byName = [...Map.groupBy(filled, ([name]) => name)];
  return Object.fromEntries(
    byName.map(([name, all]) => [name, all.map(([, value]) => value.trim())]),
  );
}

/** Reads a flat record, such as meta.xml. Damage keeps the fields before it. */
export async function readFields(entry: Entry, warnings: Cause[]): Promise<Fields> {
  const fields: Field[] = [];
  await orWarn(entry, warnings, async () => {
    checkBytes(entry.size, MAX_RECORD_BYTES);
    for await (const { name, text } of readElements(streamEntry(entry), (_, depth) => depth === 1))
      fields.push([name, text]);
  });
  return fieldsOf(fields);
}
