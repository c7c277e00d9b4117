/** Files beside a picture that describe it: Google Takeout's JSON, and XMP. */
import { baseName, extensionOf, folderOf, withoutExtension } from '../../shared/names.ts';
import type { Entry } from '../containers/container.ts';

const TAKEOUT_SUFFIX = '.supplemental-metadata';
/** Takeout cuts a sidecar's name to this, before any "(1)" and the ".json". */
const TAKEOUT_NAME_LENGTH = 46;

function candidatesFor(name: string): string[] {
  const folder = folderOf(name) && `${folderOf(name)}/`;
  // A second IMG.jpg is IMG(1).jpg, but its sidecar is IMG.jpg(1).json. An edit shares its original's.
  const [, stem = '', copy = '', extension = ''] =
    /^(.*?)(?:-edited)?(\(\d+\))?(\.[^.]+)$/s.exec(baseName(name)) ?? [];
  const takeout = (original: string, number: string): string[] =>
    [original + TAKEOUT_SUFFIX, original, withoutExtension(original)].map(
      (full) => `${folder}${full.slice(0, TAKEOUT_NAME_LENGTH)}${number}.json`,
    );
  return [
    ...takeout(stem + extension, copy),
    ...takeout(baseName(name), ''),
    `${name}.xmp`,
    `${withoutExtension(name)}.xmp`,
  ];
}

/** Returns the way to find a picture's sidecars among some files. */
export function sidecarFinder(entries: readonly Entry[]): (picture: Entry) => Entry[] {
  const sidecars = new Map(
    entries
      .filter(({ name }) => ['json', 'xmp'].includes(extensionOf(name)))
      .map((entry) => [entry.name.toLowerCase(), entry]),
  );
  if (sidecars.size === 0) return () => [];
  return ({ name }) => [
    ...new Set(
      candidatesFor(name).flatMap((candidate) => sidecars.get(candidate.toLowerCase()) ?? []),
    ),
  ];
}
