/** Scrolls and searches a shelf of 10,000 items in Chromium. An argument gives another count. */
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import playwright from '../playwright.config.ts';
import { Connection } from '../src/main/engine/db/connection.ts';
import { openDatabase } from '../src/main/engine/db/database.ts';
import { Cache } from '../src/main/engine/db/cache.ts';
import { DescriptionStore } from '../src/main/engine/db/description-store.ts';
import { TextStore } from '../src/main/engine/db/text-store.ts';
import { digest } from '../src/main/engine/ids.ts';
import { pack } from '../src/main/text/jobs.ts';
import { startHost } from '../test/support/cli.ts';
import { createWorkspace, type Workspace } from '../test/support/files.ts';
import { pageText } from '../test/support/ocr.ts';
import { jpeg } from '../test/support/pictures.ts';

const ITEMS = Number(process.argv[2] ?? 10_000);
const [COMIC_PAGES, BOOK_PAGES, WORDS_A_PAGE] = [24, 300, 300];
const ONE_BOOK_IN = 25;
const DISTINCT_PAGES = 997;
const VOCABULARY = 50_000;
/** On every page of every book; in every comic's page names; rare; a phrase; in every title; absent. */
const QUERIES = ['wa', 'jpg', 'wbcd', '"wa wb"', 'wb wbc', 'tale', 'absent'];
const SCROLL_FRAMES = 300;
const PIXELS_A_FRAME = 60;

let seed = 1852;
/** Word frequencies fall off as a language's do. */
function nextWord(): string {
  seed = (seed * 48271) % 2147483647;
  const rank = Math.floor(VOCABULARY ** (seed / 2147483647)) - 1;
  return `w${[...String(rank)].map((digit) => 'abcdefghij'[Number(digit)]).join('')}`;
}

/** Writes the index directly, as adding that many real files would take most of the run. */
async function fillLibrary({ home, file }: Workspace): Promise<void> {
  const db = openDatabase(join(home, 'library.db'));
  const cache = new Cache(join(home, 'cache.db'));
  const cover = { type: 'image/jpeg', bytes: await jpeg(1, 267, 400) };
  const texts = Array.from({ length: DISTINCT_PAGES }, () =>
    pack(pageText(Array.from({ length: WORDS_A_PAGE }, nextWord).join(' '))),
  );
  const insert = db.prepare(
    `INSERT INTO items (path, volume, identity, title, kind, metadata, page_count, cover,
       is_kept, staleness) VALUES (?, '', ?, ?, ?, ?, ?, ?, 1, 0)`,
  );
  for (let number = 0; number < ITEMS; number++) {
    const isBook = number % ONE_BOOK_IN === 0;
    const [id, title] = [digest(String(number)), `Tale of ${nextWord()} ${nextWord()}`];
    const descriptions = Array.from({ length: isBook ? BOOK_PAGES : COMIC_PAGES }, (_, index) => ({
      page: String(index),
      index,
      label: null,
      text: isBook ? '' : `scan${number}-${index}.jpg`,
    }));
    const metadata = JSON.stringify({ creator: [`Author ${number % 700}`] });
    const path = await file(`item${number}.cbz`, '');
    insert.run(path, id, title, isBook ? 'book' : 'comic', metadata, descriptions.length, id);
    new DescriptionStore(Connection.to(db), id).save(descriptions);
    cache.put(`${id}/400`, cover);
    if (isBook)
      new TextStore(Connection.to(db), id).save(
        { origin: 'file', detail: '' },
        descriptions.map(({ page, index }) => [page, texts[(number + index) % DISTINCT_PAGES]]),
      );
  }
  cache.close();
  db.close();
}

function percentile(values: number[], fraction: number): number {
  return Math.round(values.toSorted((a, b) => a - b)[Math.floor(fraction * (values.length - 1))]);
}

const workspace = createWorkspace();
await fillLibrary(workspace);
const host = await startHost(workspace);
const browser = await chromium.launch(playwright.use?.launchOptions);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const started = performance.now();
  await page.goto(host.url);
  await page.locator('.shelf-tile img[data-decoded=true]').first().waitFor();
  console.log(`${ITEMS} items: first cover after ${Math.round(performance.now() - started)} ms`);

  const frames = await page.locator('.shelf-scroll').evaluate(
    async (scroller, [count, pixels]) => {
      const times: number[] = [];
      for (let last = await new Promise(requestAnimationFrame); times.length < count;) {
        scroller.scrollTop += pixels;
        const now = await new Promise(requestAnimationFrame);
        times.push(now - last);
        last = now;
      }
      return times;
    },
    [SCROLL_FRAMES, PIXELS_A_FRAME],
  );
  console.log(
    `scrolling: median frame ${percentile(frames, 0.5)} ms, 95th percentile ${percentile(frames, 0.95)} ms`,
  );

  /** From the last key to the snippets of every listed item, with the field's wait for more keys. */
  const timeSearch = (query: string): Promise<number> =>
    page.getByRole('searchbox').evaluate(async (field, text) => {
      const isAnswered = (): boolean => document.querySelector('.found, .shelf-nothing') !== null;
      field.focus();
      const start = performance.now();
      document.execCommand('insertText', false, text);
      while (!isAnswered()) await new Promise(requestAnimationFrame);
      return performance.now() - start;
    }, query);
  for (const query of QUERIES) {
    const times: number[] = [];
    for (let run = 0; run < 5; run++) {
      times.push(await timeSearch(query));
      await page.keyboard.press('Escape');
      await page.waitForTimeout(300);
    }
    console.log(`${query}: median ${percentile(times, 0.5)} ms, worst ${percentile(times, 1)} ms`);
  }
} finally {
  await browser.close();
  await host.stop();
  await workspace.remove();
}
