/** Measures and hashes many pictures in one job, as a job for each would cost more than a small picture does. */
import { MIB } from '../../shared/limits.ts';
import { isFilmName } from '../../shared/model/films.ts';
import { type EntryBytes, isSeekable, readEntry } from '../containers/read.ts';
import { contentHash } from './content-hash.ts';
import type { Catalogued, JobInput, JobOutput, SendPart } from './jobs.ts';
import { measure } from './measure.ts';

/** A compressed file is unpacked whole for its hash anyway. */
const MAX_READ_ONCE_BYTES = { compressed: 32 * MIB, inPlace: 128 * 1024 };

async function describe(listed: EntryBytes, sendPart: SendPart): Promise<Catalogued> {
  const limit = MAX_READ_ONCE_BYTES[isSeekable(listed) ? 'inPlace' : 'compressed'];
  const isReadOnce = listed.size <= limit && !isFilmName(listed.name);
  const source = isReadOnce
    ? { ...listed, bytes: await readEntry(listed, { blocks: true }) }
    : listed;
  return { ...(await measure({ source }, sendPart)), ...(await contentHash({ source })) };
}

export async function catalogue(
  { source, others }: JobInput<'catalogue'>,
  sendPart: SendPart,
): Promise<JobOutput<'catalogue'>> {
  const found = [];
  for (const each of [source, ...others])
    found.push(await describe(each, sendPart).catch(() => null));
  return { found };
}
