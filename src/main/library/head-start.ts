import type { Input, Launch } from '../../shared/contract.ts';
import { groupIntoItems } from '../../shared/names.ts';
import type { Library } from './library.ts';
import type { LoadedItem } from './loaded-item.ts';

type Opening = Input<'items.open'>;

function keyOf({ paths, volume, password, encoding, joins }: Opening): string {
  return JSON.stringify([paths, volume, password, encoding, joins]);
}

/**
 * The size to render at is not known yet, but a thumbnail stands in for the page and warms its
 * decoder. 
 */
async function readyFirstPages(loaded: LoadedItem): Promise<void> {
  const { position, kind } = loaded.summary();
  const near = (...steps: number[]): number[] =>
    steps.map((step) => position + step).filter((index) => loaded.item.pages[index]);
  await Promise.all(
    near(...(kind === 'album' || position === 0 ? [0] : [0, 1])).map((index) =>
      loaded.images.ensureThumbnail(index, 'asked'),
    ),
  );
  for (const index of near(0, 1, -1, 2)) await loaded.index.shape(index);
}

/** Opens items for a window. What it was launched with is opened while it is still starting. */
export function opener(
  library: Library,
  launch?: Launch | null,
): (opening: Opening) => Promise<LoadedItem> {
  const open = ({ paths, ...options }: Opening): Promise<LoadedItem> =>
    library.open(paths, { ...options, viewing: true });
  const [paths, another] = groupIntoItems(launch?.paths ?? []);
  if (!launch || !paths || (another && launch.slideshow)) return open;

  const expected = {
    paths,
    volume: launch.volume,
    password: launch.password,
    encoding: launch.encoding,
  };
  let early: Promise<LoadedItem> | undefined = open(expected);
  // A failure is reported when the window asks.
  early.then(readyFirstPages).catch(() => undefined);
  return (opening) => {
    const ready = keyOf(opening) === keyOf(expected) ? early : undefined;
    early = undefined;
    return ready ?? open(opening);
  };
}
