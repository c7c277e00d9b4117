import { crc32 } from 'node:zlib';
import { passwordError } from '../../../shared/errors.ts';
import type { Entry } from '../container.ts';
import { readEntry } from '../read.ts';

/** ZIP never said how a password becomes bytes, and old Windows used its local code page. */
const CODE_PAGES = [
  'cp437',
  'cp850',
  'windows-1252',
  'cp866',
  'windows-1251',
  'cp852',
  'windows-1250',
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
];

async function spellingsOf(password: string): Promise<Set<string>> {
  const composed = password.normalize('NFC');
  const spellings = [password, composed, password.normalize('NFD')].map((text): Buffer =>
    Buffer.from(text),
  );
  if (/[^ -~]/.test(password)) {
    const { default: iconv } = await import('iconv-lite');
    const canSpell = (page: string): boolean =>
      iconv.decode(iconv.encode(composed, page), page) === composed;
    spellings.push(...CODE_PAGES.filter(canSpell).map((page) => iconv.encode(composed, page)));
  }
  return new Set(spellings.map((bytes) => bytes.toString('hex')));
}

/** ZipCrypto lets one wrong password in 256 past its check, so the checksum decides. */
async function opens(entry: Entry): Promise<boolean> {
  const { location } = entry;
  const bytes = await readEntry(entry).catch(() => null);
  if (!bytes || location.format !== 'zip') return false;
  return Boolean(location.lock?.aesStrength) || crc32(bytes) === location.crc32;
}

/** Stores the password's bytes in each encrypted entry, or throws if it is missing or wrong. */
export async function unlock(
  entries: readonly Entry[],
  password: string | undefined,
): Promise<void> {
  if (!password) throw passwordError(password);
  const locks = entries.flatMap(
    ({ location }) => (location.format === 'zip' && location.lock) || [],
  );
  const locked = entries.filter(({ location }) => location.format === 'zip' && location.lock);
  // Tests a few entries, as one may be damaged. The smallest are quickest, but an empty one proves
  // nothing.
  const probes = locked.toSorted((a, b) => (a.size || 2 ** 40) - (b.size || 2 ** 40)).slice(0, 3);
  for (const spelling of await spellingsOf(password)) {
    for (const lock of locks) lock.password = spelling;
    for (const probe of probes.filter(({ size }, at) => size > 0 || at === 0))
      if (await opens(probe)) return;
  }
  throw passwordError(password);
}
