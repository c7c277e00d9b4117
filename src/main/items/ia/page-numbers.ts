import * as z from 'zod/mini';
import type { Cause } from '../../../shared/causes.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { parseLooseJson } from '../../../shared/files/json.ts';
import { MAX_TABLE_BYTES } from '../../../shared/limits.ts';
import type { Entry } from '../../containers/container.ts';
import { readText } from '../../containers/read-text.ts';
import { orWarn } from '../item.ts';

const stringOrNumber = z.union([z.string(), z.number()]);
const schema = z.object({
  pages: z.array(
    z.object({ leafNum: z.nullish(stringOrNumber), pageNumber: z.nullish(stringOrNumber) }),
  ),
});

/** The printed numbers that the Archive's OCR guessed, by leaf. */
export async function readPageNumbers(
  file: Entry,
  warnings: Cause[],
): Promise<Map<number, string>> {
  const labels = new Map<number, string>();
  await orWarn(file, warnings, async (warn) => {
    const json = await readText(file, MAX_TABLE_BYTES, warn);
    const parsed = schema.safeParse(parseLooseJson(json));
    if (!parsed.success) throw new ZipleafError('damaged', { key: 'notPageNumbers' });
    for (const { leafNum, pageNumber } of parsed.data.pages) {
      const label = String(pageNumber ?? '').trim();
      if (label) labels.set(Number(leafNum ?? NaN), label);
    }
  });
  return labels;
}
