/** Recognises an item's image stack afresh, and compares the words with the OCR that it came with. */
import { copyFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { tokenise } from '../src/shared/text/search.ts';
import { zipleaf } from '../test/support/cli.ts';
import { createWorkspace, type Workspace } from '../test/support/files.ts';

/** The words of each page, by the name of its picture. */
async function wordsByPage(workspace: Workspace, path: string): Promise<Map<string, string[]>> {
  const { pages } = JSON.parse((await zipleaf(workspace, ['info', path, '--json'])).stdout) as {
    pages: { name: string }[];
  };
  const texts = (await zipleaf(workspace, ['text', path])).stdout.split('\f');
  return new Map(pages.map(({ name }, index) => [name, tokenise(texts[index] ?? '')]));
}

/** The length of the longest run of words, not always adjacent, that both have in the same order. */
function wordsInCommon(ours: string[], theirs: string[]): number {
  let above = new Uint32Array(theirs.length + 1);
  for (const word of ours) {
    const row = new Uint32Array(theirs.length + 1);
    for (const [at, other] of theirs.entries()) {
      row[at + 1] =
        word === other ? (above[at] ?? 0) + 1 : Math.max(row[at] ?? 0, above[at + 1] ?? 0);
    }
    above = row;
  }
  return above[theirs.length] ?? 0;
}

const [given] = process.argv.slice(2);
if (!given) throw new Error("Give the path of an image stack that lies in its item's folder");
const workspace = createWorkspace();
const alone = workspace.path(basename(given));
copyFileSync(given, alone);

const theirs = await wordsByPage(workspace, resolve(given));
const started = performance.now();
console.log(
  (await zipleaf(workspace, ['ocr', alone])).stdout.trim(),
  `in ${Math.round((performance.now() - started) / 1000)} s`,
);
const ours = await wordsByPage(workspace, alone);

const total = { theirs: 0, ours: 0, common: 0 };
for (const [name, words] of theirs) {
  total.theirs += words.length;
  total.ours += ours.get(name)?.length ?? 0;
  total.common += wordsInCommon(ours.get(name) ?? [], words);
}
const share = (of: number): string => `${((100 * total.common) / of).toFixed(1)}%`;
console.log(
  `${total.common} words agree: ${share(total.theirs)} of the item's ${total.theirs}, ${share(total.ours)} of our ${total.ours}`,
);
await workspace.remove();
