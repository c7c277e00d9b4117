/** What the index knows of one file of a photo, and what follows from all its copies together. */
import type {
  Fields,
  PageMetadata,
  PageShape,
  Position,
  RecordedTime,
  Supplement,
  Town,
} from '../../../shared/model/item.ts';
import type { Entry, Location } from '../../containers/container.ts';
import { firstFields } from '../../imaging/metadata/merge.ts';

export interface PhotoRecord
  extends Pick<Entry, 'file' | 'size'>, Pick<PageShape, 'width' | 'height' | 'motion'> {
  /** Absent if its archive must be unpacked to read it. */
  location?: Location;
  /** What its own file says, which is kept for when only its sidecars change. */
  own: { time: Pick<PageMetadata, 'taken' | 'utcOffset'>; people?: string[] };
  /** Local, unless it `isUtc`. */
  time: RecordedTime;
  iptc: Fields;
  position?: Position;
  town?: Town;
  people: string[];
  albums: string[];
  /** How many other parts its export had, in which its sidecars were looked for. */
  otherParts?: number;
  isFavourite?: boolean;
  status?: Supplement['status'];
}

export interface PhotoCopy extends PhotoRecord {
  name: string;
  /** The same for the files of one album, or of one export. */
  scope?: string;
}

type Merged = Pick<PhotoRecord, 'time' | 'iptc' | 'position' | 'town' | 'people' | 'albums'> &
  Record<'isFavourite' | 'isHidden', boolean>;

/** A camera's clock beats a sidecar's time, which may be that of an upload. A known zone breaks a tie. */
function timeRank({ own, time }: PhotoRecord): number {
  if (!time.taken) return 0;
  return 1 + (own.time.taken ? 2 : 0) + (time.utcOffset !== undefined && !time.isUtc ? 1 : 0);
}

/** The one that says most of itself first, and otherwise as given. */
export function bestFirst<Copy extends PhotoRecord>(copies: readonly Copy[]): Copy[] {
  return copies.toSorted((a, b) => timeRank(b) - timeRank(a) || b.size - a.size);
}

/** People put a photo in the trash because they have it elsewhere, or have uploaded it twice. */
function isHidden(copies: readonly PhotoCopy[]): boolean {
  if (copies.some(({ status }) => status === 'hidden')) return true;
  const trashedIn = copies.filter(({ status }) => status === 'trashed').map(({ scope }) => scope);
  return copies.every(({ status, scope }) => status !== 'shown' && trashedIn.includes(scope));
}

/** `copies` come best first. */
export function mergeCopies(copies: readonly PhotoCopy[]): Merged {
  const { position, town } = copies.find((copy) => copy.position) ?? {};
  const all = (field: 'people' | 'albums'): string[] => [
    ...new Set(copies.flatMap((copy) => copy[field])),
  ];
  return {
    ...{ position, town, people: all('people'), albums: all('albums') },
    time: copies[0]?.time ?? { taken: null },
    iptc: firstFields(copies.map(({ iptc }) => iptc)),
    isFavourite: copies.some(({ isFavourite }) => isFavourite),
    isHidden: isHidden(copies),
  };
}
