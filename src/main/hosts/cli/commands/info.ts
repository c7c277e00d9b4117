import type { Command } from 'commander';
import {
  type Direction,
  type ExifValue,
  type Fields,
  flatExif,
  type ItemKind,
  type Problem,
} from '../../../../shared/model/item.ts';
import { pairPages, type Spread } from '../../../../shared/model/spreads.ts';
import type { LoadedItem } from '../../../engine/engine.ts';
import { clearProgress, print, printJson, showProgress } from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import { type ItemOptions, volumeOption } from '../arguments.ts';
import type { Context } from '../context.ts';
import { openWithText, warningsOf } from '../item-text.ts';

interface PageInfo {
  name: string;
  width: number | null;
  height: number | null;
  label: string | null;
  problem: Problem | null;
  taken: string | null;
  exif: Record<string, ExifValue>;
  iptc: Fields;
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
  saved: Saved;
  spreads: Spread[number][][];
  volumes: string[];
  warnings: string[];
}

function savedOf({ userData }: LoadedItem): Saved {
  const progress = userData.progress();
  return {
    place: progress ? progress.position + 1 : null,
    finished: userData.isFinished(),
    bookmarks: userData.bookmarks().map(({ index, note }) => ({ page: index + 1, note })),
    rotations: (progress?.view.rotations ?? [])
      .map(([index, degrees]) => ({ page: index + 1, degrees }))
      .sort((a, b) => a.page - b.page),
  };
}

async function describe(loaded: LoadedItem): Promise<ItemInfo> {
  const { title, kind, direction, start, metadata, volumes } = loaded.item;
  const warnings = warningsOf(loaded);
  const pages: PageInfo[] = [];
  let done = 0;
  await loaded.forEachPage(async (index) => {
    const { width, height, problem } = await loaded.index.shape(index);
    const { taken, exif, iptc } = await loaded.details(index);
    const { name } = loaded.index.entry(index);
    const label = loaded.item.pages[index]?.label ?? null;
    pages[index] = { name, width, height, label, problem, taken, exif: flatExif(exif), iptc };
    showProgress(title, ++done / loaded.item.pages.length);
  });
  clearProgress();
  const spreads = pairPages(loaded.entries()).map((spread) => spread.map((index) => index + 1));
  const saved = savedOf(loaded);
  return {
    title,
    kind,
    direction,
    start: start + 1,
    metadata,
    pages,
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
