/**
 * Decides which stored item a listed one is. It records where the item was seen, and never changes
 * what the user made. docs/architecture.md has the rules.
 */
import { baseName } from '../../../shared/files/names.ts';
import { isPart } from '../../items/item.ts';
import { Marks } from '../db/marks.ts';
import { type Sighting, type Sightings, UNPLACED } from '../db/sightings.ts';
import { digest, fingerprintOf, placeOf, sampleIndexes, versionWithSidecars } from '../ids.ts';
import {
  hasMarkedPage,
  likeness,
  type Likeness,
  type Looking,
  nearlyTheSame,
  sizesOf,
} from './likeness.ts';
import { hasLeftFolder, isGone, whereItIs } from './whereabouts.ts';

type Seen = Omit<Sighting, 'identity'>;

/** Not random, so that two processes that meet a new item at once agree. */
function unusedIdentity(sightings: Sightings, { place, version, fingerprint }: Seen): string {
  let identity = digest(place, version, fingerprint);
  while (sightings.where('identity', identity).length > 0) identity = digest(identity);
  return identity;
}

/** Whether a copy that differs from this one goes by the identity somewhere else. */
async function isTaken(
  looking: Looking,
  seen: Seen,
  { identity, score }: Likeness,
): Promise<boolean> {
  for (const other of looking.sightings.placesOf(identity)) {
    // Notes are locked under a password or they are not, so such copies cannot share theirs.
    const isCopy =
      score === 1 && other.fingerprint === seen.fingerprint && other.isSecret === seen.isSecret;
    if (other.place !== seen.place && !isCopy && !(await isGone(looking, other))) return true;
  }
  return false;
}

/** The likest first. One that has moved comes before one that lives on, and a twin before the rest. */
async function elsewhere(looking: Looking, seen: Seen): Promise<(Likeness & { rank: number })[]> {
  const ranked = [];
  for (const alike of await nearlyTheSame(looking, seen.fingerprint)) {
    const isFree = !(await isTaken(looking, seen, alike));
    const closeness = alike.isTwin ? 2 + Number(alike.isAsSecret) : alike.score;
    ranked.push({ ...alike, rank: (isFree ? 4 : 0) + closeness });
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

/** The records of a few of its pictures, made before their folder moved here. */
async function movedParts(looking: Looking): Promise<Likeness[]> {
  const { sightings, item } = looking;
  const parts = [];
  for (const identity of sightings.withSamples('size', sizesOf(item), [0, 0], 1)) {
    const [last] = sightings.where('identity', identity);
    if (last && (await isGone(looking, last))) parts.push(await likeness(looking, identity, false));
  }
  return parts.filter(({ hasAll }) => hasAll);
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
  )) {
    const each = await likeness(looking, identity, true);
    if (each.sharesPages || !(each.isRefuted || (await hasLeftFolder(looking, identity))))
      alike.push(each);
  }
  const [known, ...others] = alike;
  for (const { identity, sharesPages, isWaiting } of others)
    if (known && sharesPages && isWaiting) new Marks(db, known.identity).inherit(identity, true);
  if (known) return known.identity;

  const fingerprint = digest('part', await fingerprintOf(item));
  const [moved] = sightings.where('fingerprint', fingerprint);
  const hasMoved = moved && (await likeness(looking, moved.identity, false)).hasAll;
  const sighting = { ...UNPLACED, ...(await whereItIs(looking)), fingerprint };
  if (!hasMoved)
    return db.change(() =>
      record(looking, { ...sighting, identity: unusedIdentity(sightings, sighting) }),
    );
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
  // An upgraded library has yet to learn which drive it is on.
  if (isUnchanged && arrival <= last.seenAt && last.device !== null) return last.identity;

  const seen = {
    ...(await whereItIs(looking)),
    ...{ version, fingerprint: await fingerprintOf(item), isPlaced: 1 },
    seenAt: Math.max(Date.now(), arrival),
  };
  const wereHere: Likeness[] = [];
  for (const sighting of here) {
    const alike = await likeness(looking, sighting.identity, true);
    const isShared = alike.sharesPages || sighting.version === version;
    if (isShared || (!alike.isRefuted && (await hasMarkedPage(looking, alike.identity))))
      wereHere.push(alike);
  }
  const stayed = wereHere.find(
    ({ identity, sharesPages }) => identity === last?.identity && (sharesPages || isUnchanged),
  );
  const near = stayed && arrival === 0 ? [] : await elsewhere(looking, seen);
  const known = stayed ?? near[0] ?? wereHere[0];
  const isLeaving = known && !isUnchanged && (await isTaken(looking, seen, known));
  // After a great change, the record stays as it was for any copy that has yet to be seen.
  const isOutgrown =
    known &&
    !isUnchanged &&
    !known.isWaiting &&
    !known.isNear &&
    !known.isTwin &&
    new Marks(db, known.identity).read().length > 0;
  const waiting = [
    ...wereHere.filter(({ isWaiting }) => isWaiting),
    ...(known ? arrivedFor(sightings, known, near) : []),
    ...(last ? [] : await movedParts(looking)),
  ];

  return db.change(() => {
    const [now] = sightings.where('place', place);
    // Another process has got here first.
    if (now?.version === version && now.seenAt !== last?.seenAt) return now.identity;
    const identity =
      known && !isLeaving && !isOutgrown ? known.identity : unusedIdentity(sightings, seen);
    const marks = new Marks(db, identity);
    if (isLeaving || isOutgrown)
      marks.inherit(known.identity, wereHere.includes(known) || Boolean(known.isTwin));
    if (isLeaving) sightings.forget(place, known.identity);
    else if (isOutgrown) sightings.retire(known.identity, identity, item.path);
    for (const source of waiting)
      if (source.identity !== identity) marks.inherit(source.identity, true);
    return record(looking, { ...seen, identity });
  });
}
