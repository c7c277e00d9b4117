import type { Command } from 'commander';
import { inEnglish, isAmong } from '../../../../shared/causes.ts';
import { livePhotos } from '../../../../shared/model/films.ts';
import {
  type Direction,
  type ExifValue,
  type Fields,
  flatExif,
  type ItemKind,
  type PageDetails,
  type PageEntry,
  type Problem,
  unknownPage,
} from '../../../../shared/model/item.ts';
import { pairPages, type Spread } from '../../../../shared/model/spreads.ts';
import type { ItemHandle } from '../../../engine/engine.ts';
import { pagesAndFilms } from '../../../items/films.ts';
import { clearProgress, print, printJson, showProgress, warn } from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import { type ItemOptions, volumeOption } from '../arguments.ts';
import type { Context } from '../context.ts';
import { openWithText } from '../item-text.ts';

interface PageInfo {
  name: string;
  width: number | null;
  height: number | null;
  label: string | null;
  problem: Problem | null;
  taken: string | null;
  exif: Record<string, ExifValue>;
  iptc: Fields;
  /** It is a Live Photo or a motion photo. */
  motion: boolean;
}

interface FilmInfo extends Pick<PageInfo, 'name' | 'width' | 'height' | 'problem' | 'taken'> {
  seconds: number | null;
}

/** What the user made. */
interface Saved {
  place: number | null;
  finished: boolean;
  bookmarks: { page: number; note: string }[];
  rotations: { page: number; degrees: number }[];
}

/** The shape of `--json`, which scripts rely on. Pages count from 1. */
interface ItemInfo {
  title: string;
  kind: ItemKind;
  direction: Direction;
  start: number;
  metadata: Fields;
  pages: PageInfo[];
  films: FilmInfo[];
  saved: Saved;
  spreads: Spread[number][][];
  volumes: string[];
  warnings: string[];
}

/** Films have no page numbers, so what was saved for them is left out. */
function savedOf(loaded: ItemHandle): Saved {
  const [{ item }, { position, isFinished, bookmarks, view }] = [loaded, loaded.saved()];
  const isPage = ({ page }: { page: number }): boolean => page <= item.pages.length;
  return {
    place: position && item.pages[position.index] ? position.index + 1 : null,
    finished: isFinished,
    bookmarks: bookmarks.map(({ index, note }) => ({ page: index + 1, note })).filter(isPage),
    rotations: (view.rotations ?? [])
      .map(([index, degrees]) => ({ page: index + 1, degrees }))
      .filter(isPage)
      .sort((a, b) => a.page - b.page),
  };
}

async function describePages(loaded: ItemHandle): Promise<Pick<ItemInfo, 'pages' | 'films'>> {
  const { item } = loaded;
  const all = pagesAndFilms(item);
  const read: (PageEntry & PageDetails)[] = [];

  let done = 0;
  const readOne = async (index: number): Promise<void> => {
    const page = { ...unknownPage(loaded.entry(index).name), label: all[index]?.label ?? null };
    read[index] = { ...page, ...(await loaded.shape(index)), ...(await loaded.details(index)) };
    showProgress(item.title, ++done / all.length);
  };
  await loaded.forEachPage(readOne, { andFilms: true });
  clearProgress();

  const live = livePhotos(read, item.pages.length);
  const paired = new Set(live.values());
  return {
    pages: read.slice(0, item.pages.length).map((page, index) => {
      const { name, width, height, label, problem, taken, exif, iptc } = page;
      const motion = live.has(index) || Boolean(page.motion?.isEmbedded);
      return { name, width, height, label, problem, taken, exif: flatExif(exif), iptc, motion };
    }),
    films: read
      .filter((_, index) => index >= item.pages.length && !paired.has(index))
      .map(({ name, width, height, motion, taken, problem }) => {
        const seconds = motion?.seconds === undefined ? null : Math.round(motion.seconds);
        return { name, width, height, seconds, taken, problem };
      }),
  };
}

async function describe(loaded: ItemHandle): Promise<ItemInfo> {
  const { title, kind, direction, start, metadata, volumes } = loaded.item;
  const printed = loaded.warnings();
  const { pages, films } = await describePages(loaded);
  // Sidecars are read with their pages.
  for (const warning of loaded.warnings()) if (!isAmong(printed, warning)) warn(warning);
  const warnings = loaded.warnings().map(inEnglish);
  const spreads = pairPages(loaded.entries()).map((spread) => spread.map((index) => index + 1));
  const saved = savedOf(loaded);
  return {
    title,
    kind,
    direction,
    // A film that was opened has no page number.
    start: start < loaded.item.pages.length ? start + 1 : 1,
    metadata,
    pages,
    films,
    saved,
    spreads,
    volumes,
    warnings,
  };
}

function printForPeople(info: ItemInfo): void {
  const { pages } = info;
  const facts = [info.kind, pages.length === 1 ? '1 page' : `${pages.length} pages`];
  if (info.direction === 'rtl') facts.push('right to left');
  if (info.start > 1) facts.push(`opens at page ${info.start}`);
  print(info.title, facts.join(', '));

  const fields = Object.entries({ ...info.metadata, volumes: info.volumes });
  for (const [name, values] of fields) {
    if (values.length > 0) print(`${name}: ${values.join('; ').replace(/\s+/g, ' ')}`);
  }
  print('');
  for (const [index, { name, width, height, label, problem }] of pages.entries()) {
    const number = String(index + 1).padStart(String(pages.length).length);
    const size = (problem ?? `${width} × ${height}`).padEnd(13);
    print(`${number}  ${size}  ${name}${label ? `  (p. ${label})` : ''}`);
  }
  if (info.films.length > 0) print('', 'Films:');
  for (const { name, width, height, seconds, problem } of info.films)
    print(`${(problem ?? `${width} × ${height}, ${seconds} s`).padEnd(20)}  ${name}`);
}

export function addInfoCommand(program: Command, context: Context): void {
  program
    .command('info')
    .description('describe an item and its pages')
    .argument('<path>')
    .option('--json', "print JSON, with each page's EXIF and IPTC")
    .addOption(volumeOption())
    .action(async (path: string, { json, ...options }: ItemOptions & { json?: boolean }) => {
      const info = await withEngine(context, 1, async (engine) =>
        describe(await openWithText(engine, path, options)),
      );

      if (json) printJson(info);
      else printForPeople(info);
    });
}
