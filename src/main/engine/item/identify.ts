/**
 * Decides which stored item a listed one is. It records where the item was seen, and never changes
 * what the user made. docs/architecture.md has the rules.
 */
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { baseName } from '../../../shared/files/names.ts';
import { diskPath } from '../../containers/disk.ts';
import { isPart } from '../../items/item.ts';
import { Marks } from '../db/marks.ts';
import { type Sighting, type Sightings, UNPLACED } from '../db/sightings.ts';
import {
  digest,
  fingerprintOf,
  placeOf,
  sampleIndexes,
  versionOf,
  versionWithSidecars,
} from '../ids.ts';
import { likeness, type Likeness, type Looking, nearlyTheSame } from './likeness.ts';

type Seen = Omit<Sighting, 'identity'>;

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

/** Whether a copy that differs from this one goes by the identity somewhere else. */
async function isTaken(
  { sightings }: Looking,
  seen: Seen,
  { identity, score }: Likeness,
): Promise<boolean> {
  for (const other of sightings.placesOf(identity)) {
    // Notes are locked under a password or they are not, so such copies cannot share theirs.
    const isCopy =
      score === 1 && other.fingerprint === seen.fingerprint && !other.path === !seen.path;
    if (other.place !== seen.place && !isCopy && !(await isGone(other))) return true;
  }
  return false;
}

/** The likest first. One that has moved comes before one that lives on, and a twin before the rest. */
async function elsewhere(looking: Looking, seen: Seen): Promise<(Likeness & { rank: number })[]> {
  const ranked = [];
  for (const alike of await nearlyTheSame(looking, seen.fingerprint)) {
    const isFree = !(await isTaken(looking, seen, alike));
    ranked.push({ ...alike, rank: (isFree ? 4 : 0) + (alike.isTwin ? 2 : alike.score) });
  }
  return ranked.sort((a, b) => b.rank - a.rank || Number(a.isWaiting) - Number(b.isWaiting));
}

/** The imported or lost records that have come for an item since it was last seen. */
function arrivedFor(
  sightings: Sightings,
  { identity }: Likeness,
  near: (Likeness & { rank: number })[],
): Likeness[] {
  const since = sightings.placesOf(identity)[0]?.seenAt ?? 0;
  const arrivalOf = (alike: Likeness): number =>
    sightings.where('identity', alike.identity)[0]?.seenAt ?? 0;
  const arrived = near
    .filter((alike) => alike.isWaiting && arrivalOf(alike) > since)
    .filter((alike) => alike.isTwin || !sightings.hasTwin(alike.identity, identity));
  // Two that came together are two items, and only the liker is this one.
  return [...Map.groupBy(arrived, arrivalOf).values()].flatMap((together) =>
    together.filter(({ rank }) => rank === together[0]?.rank),
  );
}

/** With the item's samples, which are hashed later where that would mean reading them now. */
function record({ sightings, item, refs }: Looking, sighting: Sighting): string {
  const before = sightings.samplesOf(sighting.identity).samples;
  const samples = sampleIndexes(item).map((index) => {
    const ref = refs.refTo(index);
    ref.hash ??= before.find(({ checksum }) => checksum && checksum === ref.checksum)?.hash;
    // Without its folder, which packing an archive again may add or drop.
    return { ...ref, pageName: baseName(ref.pageName) };
  });
  sightings.record(sighting);
  sightings.setSamples(sighting.identity, {
    pageCount: isPart(item) ? 0 : item.pages.length,
    samples,
  });
  return sighting.identity;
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
  for (const { identity, sharesPages, isWaiting } of others)
    if (known && sharesPages && isWaiting) new Marks(db, known.identity).inherit(identity, true);
  if (known) return known.identity;

  const fingerprint = digest('part', await fingerprintOf(item));
  const [moved] = sightings.where('fingerprint', fingerprint);
  const hasMoved = moved && (await likeness(looking, moved.identity, false)).sharesPages;
  const sighting = { ...UNPLACED, place: placeOf(item), fingerprint };
  if (!hasMoved)
    return db.change(() => record(looking, { ...sighting, identity: unusedIdentity(looking) }));
  sightings.record({ ...sighting, identity: moved.identity });
  return moved.identity;
}

/** An item whose files have not changed costs no reading. */
export async function identify(looking: Looking): Promise<string> {
  const { db, sightings, item } = looking;
  const [place, version] = [placeOf(item), versionWithSidecars(item)];
  const here = sightings.where('place', place);
  if (isPart(item)) return identifyPart(looking, here);
  const [last, arrival] = [here.find(({ isPlaced }) => isPlaced), sightings.latestArrival()];
  const isUnchanged = last?.version === version;
  if (isUnchanged && arrival <= last.seenAt) return last.identity;

  const seen = {
    ...{ place, version, fingerprint: await fingerprintOf(item), isPlaced: 1 },
    path: item.isEncrypted ? null : item.path,
    device: (await nearest(item.path))?.device ?? null,
    seenAt: Math.max(Date.now(), arrival),
  };
  const wereHere: Likeness[] = [];
  for (const sighting of here) {
    const alike = await likeness(looking, sighting.identity, true);
    if (alike.sharesPages || sighting.version === version) wereHere.push(alike);
  }
  const stayed = wereHere.find(({ identity }) => identity === last?.identity);
  const near = stayed && arrival === 0 ? [] : await elsewhere(looking, seen);
  const known = stayed ?? near[0] ?? wereHere[0];
  const wasHere = wereHere.some(({ identity }) => identity === known?.identity);
  // Locking the notes of an open copy that has only moved would hide them from it.
  const wouldLock =
    known &&
    item.isEncrypted &&
    !wasHere &&
    sightings.samplesOf(known.identity).samples[0]?.pageName;
  const isHeir = known && !isUnchanged && (wouldLock || (await isTaken(looking, seen, known)));
  const waiting = known
    ? [...wereHere.filter(({ isWaiting }) => isWaiting), ...arrivedFor(sightings, known, near)]
    : [];

  return db.change(() => {
    const [now] = sightings.where('place', place);
    // Another process has got here first.
    if (now?.version === version && now.seenAt !== last?.seenAt) return now.identity;
    const identity = known && !isHeir ? known.identity : unusedIdentity(looking);
    const marks = new Marks(db, identity);
    if (isHeir) marks.inherit(known.identity, wasHere || Boolean(known.isTwin));
    if (isHeir) sightings.forget(place, known.identity);
    for (const source of waiting)
      if (source.identity !== identity) marks.inherit(source.identity, true);
    return record(looking, { ...seen, identity });
  });
}
