/** Turns the server's names, which may be anything, into paths inside the item's folder. */
import { alternatives, folded, portableName } from '../../shared/files/safe-names.ts';

/** Such as `_jp2.zip`, or `_hocr_searchtext.txt.gz`. */
const SUFFIX = /^[._][a-z\d._]{0,26}[a-z\d]$/;

/** False for a name that starts at a root or contains `..`, on any system. */
export function staysInside(name: string): boolean {
  return name.split(/[/\\]/).every((part) => !/^\.{0,2}$/.test(part));
}

function portablePath(name: string): string {
  return name.split('/').map(portableName).join('/');
}

function foldersAbove(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

/**
 * Gives each name a path that no other has, even where case is ignored. The files that share one
 * of `prefixes` are renamed together, since the reader finds a book's files by their suffixes.
 */
export function localNames(
  names: readonly string[],
  prefixes: readonly string[],
): Map<string, string> {
  const longestFirst = prefixes.toSorted((a, b) => b.length - a.length);
  const stemOf = (name: string): string =>
    longestFirst.find(
      (prefix) => name.startsWith(prefix) && SUFFIX.test(name.slice(prefix.length)),
    ) ?? name;
  const groups = Map.groupBy(names.toSorted(), stemOf);
  const taken = new Set(names.map(portablePath).flatMap(foldersAbove).map(folded));
  const paths = new Map<string, string>();

  for (const stem of new Set([...prefixes, ...groups.keys()])) {
    const members = groups.get(stem) ?? [];
    const suffixes = members.map((name) => name.slice(stem.length));
    // The stem is claimed too, with an ending that no path has, so that two books never merge.
    const claims = (local: string): string[] =>
      [...suffixes, '/'].map((suffix) => folded(local + suffix));
    const candidates = alternatives(portablePath(stem));
    let local = candidates.next().value;
    while (claims(local).some((claim) => taken.has(claim))) local = candidates.next().value;
    for (const claim of claims(local)) taken.add(claim);
    for (const name of members) paths.set(name, local + name.slice(stem.length));
  }
  return paths;
}
