/** Where an item is, and whether it has left a place where it was. */
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { diskPath } from '../../containers/disk-names.ts';
import { listFolder } from '../../containers/folder.ts';
import type { Sighting } from '../db/sightings.ts';
import { placeOf } from '../ids.ts';
import type { Looking } from './likeness.ts';

/** A drive that takes longer is taken to hold its copy still. */
const STAT_TIMEOUT_MS = 300;

/** The path itself if it exists, else the nearest folder above it that does. */
async function nearest(path: string): Promise<{ path: string; device: number } | undefined> {
  const stats = await stat(diskPath(path)).catch((error: NodeJS.ErrnoException) => error);
  if (!(stats instanceof Error)) return { path, device: stats.dev };
  return stats.code === 'ENOENT' && dirname(path) !== path ? nearest(dirname(path)) : undefined;
}

/** Missing from a drive that is there. One that is unplugged may still hold it. */
export async function isGone(
  { lock }: Looking,
  { path: stored, isSecret, device }: Sighting,
): Promise<boolean> {
  const path = stored && isSecret ? lock?.unlock(stored) : stored;
  if (!path) return false;
  const late = sleep(STAT_TIMEOUT_MS, undefined, { ref: false });
  const there = await Promise.race([nearest(path), late]);
  return !!there && there.path !== path && there.device === (device ?? there.device);
}

export async function whereItIs({
  item,
  lock,
}: Looking): Promise<Pick<Sighting, 'place' | 'path' | 'isSecret' | 'device'>> {
  return {
    place: placeOf(item),
    path: item.isEncrypted ? (lock?.lock(item.path) ?? null) : item.path,
    isSecret: Number(Boolean(item.isEncrypted)),
    device: (await nearest(item.path))?.device ?? null,
  };
}

/** Whether a selection's folder no longer has any sampled page of the item that was there. */
export async function hasLeftFolder(
  { sightings, item }: Looking,
  identity: string,
): Promise<boolean> {
  const { pageCount, samples } = sightings.samplesOf(identity);
  if (!item.isSelection || pageCount === 0) return false;
  const folder = await listFolder(item.path, 0).catch(() => undefined);
  const names = new Set(folder?.entries.map(({ name }) => name));
  // Its subfolders may be too large to look through.
  return !!folder && !folder.isShallow && !samples.some(({ pageName }) => names.has(pageName));
}
