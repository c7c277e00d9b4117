import type { Fields } from '../../shared/model/item.ts';
import type { Entry } from '../containers/container.ts';
import { streamEntry } from '../containers/read.ts';
import { readElements } from '../text/xml/elements.ts';
import { orWarn } from './item.ts';

/** Reads a flat record, such as meta.xml. Damage keeps the fields before it. */
export async function readFields(entry: Entry, warnings: string[]): Promise<Fields> {
  const fields = new Map<string, string[]>();
  await orWarn(entry, warnings, async () => {
    for await (const element of readElements(streamEntry(entry), (_, depth) => depth === 1)) {
      const [name, value] = [element.name, element.text.trim()];
      if (value) fields.set(name, [...(fields.get(name) ?? []), value]);
    }
  });
  return Object.fromEntries(fields);
}
