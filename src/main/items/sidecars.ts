/** Files beside a picture that describe it: Google Takeout's JSON, and XMP. */
import { baseName, extensionOf, folderOf, withoutExtension } from '../../shared/files/names.ts';
import type { Entry } from '../containers/container.ts';

const TAKEOUT_SUFFIX = '.supplemental-metadata';
/** Takeout cuts a sidecar's name to this, before any "(1)" and the ".json". */
const TAKEOUT_NAME_LENGTH = 46;

/** Takeout marks an edit in the account's language. */
const EDITED = 'edited|bearbeitet|modifié|editado|modificato|bewerkt|edytowane|redigert|編集済み';
const NAME_PARTS = new RegExp(`^(.*?)(?:-(?:${EDITED}))?(\\(\\d+\\))?(\\.[^.]+)$`, 's');

function candidatesFor(name: string): string[] {
  const folder = folderOf(name) && `${folderOf(name)}/`;
  // A second IMG.jpg is IMG(1).jpg, but its sidecar is IMG.jpg(1).json. An edit shares its original's.
  const [, stem = '', copy = '', extension = ''] = NAME_PARTS.exec(baseName(name)) ?? [];
  const takeout = (original: string, number: string): string[] =>
    [original + TAKEOUT_SUFFIX, original, withoutExtension(original)].map(
      (full) => `${folder}${full.slice(0, TAKEOUT_NAME_LENGTH)}${number}.json`,
    );
  return [
    ...takeout(stem + extension, copy),
    // The number may be part of the name as it was uploaded, unless the cut would drop it.
    ...(copy && stem.length >= TAKEOUT_NAME_LENGTH ? [] : takeout(baseName(name), '')),
    `${name}.xmp`,
    `${withoutExtension(name)}.xmp`,
  ];
}

/** Returns a function to find a picture's sidecars among some files. */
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
