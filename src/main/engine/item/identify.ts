/**
 * Decides which stored item a listed one is. It records where the item was seen, and never changes
 * what the user made. docs/architecture.md has the rules.
 */
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { diskPath } from '../../containers/disk.ts';
import { isPart } from '../../items/item.ts';
import { Marks } from '../db/marks.ts';
import { type Sighting, UNPLACED } from '../db/sightings.ts';
import { digest, fingerprintOf, placeOf, versionOf, versionWithSidecars } from '../ids.ts';
import { likeness, type Likeness, type Looking, nearlyTheSame } from './likeness.ts';

/** A drive that takes longer is taken to hold its copy still. */
const STAT_TIMEOUT_MS = 300;

/** The path itself if it exists, else the nearest folder above it that does. */
async function nearest(path: string): Promise<{ path: string; device: number } | undefined> {
  const stats = await stat(diskPath(path)).catch((error: NodeJS.ErrnoException) => error);
  if (!(stats instanceof Error)) return { path, device: stats.dev };
  return stats.code === 'ENOENT' && dirname(path) !== path ? nearest(dirname(path)) : undefined;
}

/** Missing from a drive that is there. One that is unplugged may still hold it. */
async function isGone({ path, device }: Sighting): Promise<boolean> {
  if (path === null) return false;
  const late = sleep(STAT_TIMEOUT_MS, undefined, { ref: false });
  const there = await Promise.race([nearest(path), late]);
  if (!there || there.path === path) return false;
  return device === null ? there.path === dirname(path) : there.device === device;
}

/** Not random, so that two processes that meet a new item at once agree. */
function unusedIdentity({ sightings, item }: Looking): string {
  let identity = digest(placeOf(item), versionOf(item));
  while (sightings.where('identity', identity).length > 0) identity = digest(identity);
  return identity;
}

/** A few of a folder's pictures belong to the item that was seen there, and say nothing new of it. */
async function identifyPart(looking: Looking, here: Sighting[]): Promise<string> {
  const { db, sightings, item } = looking;
  const alike = [];
  // What was made here comes before what an import has brought.
  for (const { identity } of here.toSorted(
    (a, b) => b.isPlaced - a.isPlaced || a.seenAt - b.seenAt,
  ))
    alike.push(await likeness(looking, identity, true));
  const [known, ...others] = alike.filter(({ isRefuted }) => !isRefuted);
  for (const { identity, sharesPages } of others)
    if (known && sharesPages && sightings.placesOf(identity).length === 0)
      new Marks(db, known.identity).inherit(identity, true);
  if (known) return known.identity;
  const fingerprint = digest('part', await fingerprintOf(item));
  const [moved] = sightings.where('fingerprint', fingerprint);
  const hasMoved = moved && (await likeness(looking, moved.identity, false)).sharesPages;
  const identity = hasMoved ? moved.identity : unusedIdentity(looking);
  sightings.record({ ...UNPLACED, place: placeOf(item), identity, fingerprint });
  return identity;
}

type Seen = Omit<Sighting, 'identity'>;

/** Whether a copy that differs from this one goes by the identity somewhere else. */
async function isTaken(
  { sightings }: Looking,
  seen: Seen,
  { identity, score }: Likeness,
): Promise<boolean> {
  const places = sightings.placesOf(identity);
  const own = places.find(({ place }) => place === seen.place);
  const isUnchanged = own?.version === seen.version;
  for (const other of places) {
    // Of two that differ, the one that changed leaves, or else the one that was away meanwhile.
    if (other === own || (isUnchanged && other.seenAt <= own.seenAt)) continue;
    // Notes are locked under a password or they are not, so such copies cannot share theirs.
    const isAlike = other.fingerprint === seen.fingerprint && !other.path === !seen.path;
    if (!(isAlike && (isUnchanged || score === 1)) && !(await isGone(other))) return true;
  }
  return false;
}

/** The stored item that this one continues, and the waiting records whose marks it shows too. */
async function kinOf(
  looking: Looking,
  seen: Seen,
  here: Sighting[],
): Promise<{ known?: Likeness; isSame: boolean; waiting: Likeness[] }> {
  const { sightings } = looking;
  const isWaiting = ({ identity }: Likeness): boolean => sightings.placesOf(identity).length === 0;
  const inPlace: Likeness[] = [];
  for (const { identity, version } of here) {
    const alike = await likeness(looking, identity, true);
    if (alike.sharesPages || version === seen.version) inPlace.push(alike);
  }
  const stayed = here[0]?.isPlaced && inPlace[0]?.identity === here[0].identity && inPlace[0];
  const ranked = [];
  if (!stayed || sightings.latestArrival() > 0)
    for (const alike of await nearlyTheSame(looking, seen.fingerprint)) {
      // One that has moved comes before one that lives on, and a twin before one that is only near.
      const rank =
        ((await isTaken(looking, seen, alike)) ? 0 : 4) + (alike.isTwin ? 2 : alike.score);
      ranked.push({ ...alike, rank });
    }
  ranked.sort((a, b) => b.rank - a.rank || Number(isWaiting(a)) - Number(isWaiting(b)));
  const known = stayed || (ranked[0] ?? inPlace[0]);
  if (!known) return { isSame: false, waiting: [] };

  // Two records that arrived together are two items, and only the liker is this one.
  const since = sightings.placesOf(known.identity)[0]?.seenAt ?? 0;
  const arrivalOf = ({ identity }: Likeness): number =>
    sightings.where('identity', identity)[0]?.seenAt ?? 0;
  const arrived = ranked.filter(
    (alike) =>
      isWaiting(alike) &&
      arrivalOf(alike) > since &&
      (alike.isTwin || !sightings.hasTwin(alike.identity, known.identity)),
  );
  const likest = [...Map.groupBy(arrived, arrivalOf).values()].flatMap((together) =>
    together.filter(({ rank }) => rank === together[0]?.rank),
  );
  const isSame = inPlace.includes(known) || Boolean(ranked[0]?.isTwin);
  return { known, isSame, waiting: [...inPlace.filter(isWaiting), ...likest] };
}

/** An item whose files have not changed costs no reading. */
export async function identify(looking: Looking): Promise<string> {
  const { db, sightings, item } = looking;
  const [place, version] = [placeOf(item), versionWithSidecars(item)];
  const here = sightings.where('place', place);
  if (isPart(item)) return identifyPart(looking, here);
  const [last] = here;
  if (last?.isPlaced && last.version === version && !sightings.hasNewsFor(last))
    return last.identity;

  const seen = {
    ...{ place, version, fingerprint: await fingerprintOf(item), isPlaced: 1 },
    path: item.isEncrypted ? null : item.path,
    device: (await nearest(item.path))?.device ?? null,
    seenAt: Math.max(Date.now(), sightings.latestArrival()),
  };
  const { known, isSame, waiting } = await kinOf(looking, seen, here);
  const wasHere = here.some(({ identity }) => identity === known?.identity);
  // Locking the notes of an open copy that has only moved would hide them from it.
  const wasOpen = known && sightings.samplesOf(known.identity).samples[0]?.pageName;
  const isHeir =
    known && ((item.isEncrypted && wasOpen && !wasHere) || (await isTaken(looking, seen, known)));

  return db.change(() => {
    const [now] = sightings.where('place', place);
    // Another process has got here first.
    if (now?.isPlaced && now.version === version && now.seenAt !== last?.seenAt)
      return now.identity;
    const identity = known && !isHeir ? known.identity : unusedIdentity(looking);
    const marks = new Marks(db, identity);
    if (isHeir) marks.inherit(known.identity, isSame);
    if (isHeir) sightings.forget(place, known.identity);
    for (const source of waiting)
      if (source.identity !== identity) marks.inherit(source.identity, true);
    sightings.record({ ...seen, identity });
    return identity;
  });
}
