/** Indexes a 1,000-page book with 130 MB of hOCR, then searches it. Memory is read on Linux only. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, statSync, writeSync } from 'node:fs';
import { ROOT, startHost } from '../test/support/cli.ts';
import { createWorkspace, zip } from '../test/support/files.ts';
import { stack } from '../test/support/items.ts';
import { jp2 } from '../test/support/pictures.ts';

const [PAGES, LINES, WORDS] = [1000, 100, 14];
const VOCABULARY = 50_000;

/** Word frequencies fall off as a language's do: `wa` is on every page, and most words on few. */
function wordSource(): () => string {
  let seed = 1852;
  return () => {
    seed = (seed * 48271) % 2147483647;
    const rank = Math.floor(VOCABULARY ** (seed / 2147483647)) - 1;
    return `w${[...String(rank)].map((digit) => 'abcdefghij'[Number(digit)]).join('')}`;
  };
}

function writeHocr(path: string): void {
  const [file, nextWord] = [openSync(path, 'w'), wordSource()];
  writeSync(file, '<html><body>\n');
  for (let page = 0; page < PAGES; page++) {
    const lines = Array.from({ length: LINES }, (_, line) => {
      const words = Array.from({ length: WORDS }, (_, at) => {
        const box = [at * 160, line * 33, at * 160 + 150, line * 33 + 30].join(' ');
        return `<span class="ocrx_word" id="w_${page}_${line}_${at}" title="bbox ${box}; x_wconf 90">${nextWord()}</span>`;
      });
      return `<span class="ocr_line">${words.join('\n')}</span>`;
    });
    writeSync(
      file,
      `<div class="ocr_page" title="bbox 0 0 2400 3400"><p class="ocr_par">${lines.join('\n')}</p></div>\n`,
    );
  }
  writeSync(file, '</body></html>\n');
  closeSync(file);
}

/** Of a process and all below it. */
function residentMegabytes(pid: string): number {
  try {
    const own =
      Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) *
      1.024e-3;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return children.reduce((total, child) => total + residentMegabytes(child), own);
  } catch {
    return 0;
  }
}

const workspace = createWorkspace();
const leaf = await jp2(1);
const leaves = Object.fromEntries(Array.from({ length: PAGES }, (_, number) => [number, leaf]));
const book = await workspace.folder('b', { 'b_jp2.zip': zip(stack('b', leaves)) });
writeHocr(`${book}/b_hocr.html`);

const started = performance.now();
const indexing = spawn(process.execPath, [`${ROOT}/bin/zipleaf.js`, 'search', 'absent', book], {
  env: { ...process.env, ZIPLEAF_HOME: workspace.home },
  stdio: 'inherit',
});
let peak = 0;
const sampling = setInterval(
  () => (peak = Math.max(peak, residentMegabytes(String(indexing.pid)))),
  50,
);
await once(indexing, 'exit');
clearInterval(sampling);
const megabytes = (path: string): string => `${Math.round(statSync(path).size / 1e6)} MB`;
console.log(
  `hOCR ${megabytes(`${book}/b_hocr.html`)}, library ${megabytes(`${workspace.home}/library.db`)}`,
);
console.log(
  `indexed in ${((performance.now() - started) / 1000).toFixed(1)} s, peak ${Math.round(peak)} MB resident`,
);

const host = await startHost(workspace);
async function call<T>(name: string, input: object): Promise<T> {
  const response = await fetch(`${host.url}calls/${name}`, {
    method: 'POST',
    body: JSON.stringify(input),
  });
  return ((await response.json()) as { value: T }).value;
}
const { id: item } = await call<{ id: string }>('items.open', { paths: [book] });
await call('pages.want', { item, shown: [0], next: [] });
for (const query of ['wa', 'wbcde', '"wa wb"', 'wb wbc wbcd']) {
  const times: [pages: number, withSnippets: number][] = [];
  let hits: number[] = [];
  for (let run = 0; run < 9; run++) {
    const start = performance.now();
    hits = await call<number[]>('text.search', { item, query });
    const found = performance.now() - start;
    await call('text.hits', { item, query, indexes: hits.slice(0, 12) });
    times.push([found, performance.now() - start]);
  }
  const median = (column: 0 | 1): number =>
    Math.round(times.map((time) => time[column]).sort((a, b) => a - b)[4] ?? NaN);
  console.log(
    `${query}: ${hits.length} pages in ${median(0)} ms, with the first 12 snippets ${median(1)} ms`,
  );
}
await host.stop();
await workspace.remove();
