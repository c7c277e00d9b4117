import type { Input, Launch } from '../../../shared/contract/index.ts';
import { groupIntoItems } from '../../../shared/files/names.ts';
import type { Engine } from '../engine.ts';
import type { LoadedItem } from '../item/loaded-item.ts';

type Opening = Input<'items.open'>;

function keyOf({ paths, volume, password, encoding, joins }: Opening): string {
  return JSON.stringify([paths, volume, password, encoding, joins]);
}

/** The size to render at is not known yet, but reading a header loads its decoder. */
async function measureFirstPages(loaded: LoadedItem): Promise<void> {
  const { position } = loaded.summary();
  await loaded.index.shape(position);
  const near = [1, -1, 2, 3, 4].map((step) => position + step);
  for (const index of near)
    if (loaded.item.pages[index]) await loaded.index.shape(index, 'background');
}

/** Opens items for a window. What it was launched with is opened while it is still starting. */
export function opener(
  engine: Engine,
  launch?: Launch | null,
): (opening: Opening) => Promise<LoadedItem> {
  const open = ({ paths, ...options }: Opening): Promise<LoadedItem> =>
    engine.open(paths, { ...options, viewing: true });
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
  early.then(measureFirstPages).catch(() => undefined);
  return (opening) => {
    const ready = keyOf(opening) === keyOf(expected) ? early : undefined;
    early = undefined;
    return ready ?? open(opening);
  };
}
