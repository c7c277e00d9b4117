import type { Cause } from '../causes.ts';

export type ItemKind = 'album' | 'comic' | 'book';
export type Direction = 'ltr' | 'rtl';
export type Problem = 'damaged' | 'too-large' | 'unsupported';
export type SortOrder = 'name' | 'taken' | 'size';
export type Rotation = 0 | 90 | 180 | 270;
/** Fit the page, fit its width, or so many device pixels to one of the picture's. */
export type Zoom = 'page' | 'width' | number;

/** Lists of strings by field name: a book's metadata, or a picture's IPTC. */
export type Fields = Record<string, string[]>;

/** In degrees, negative to the south and the west. */
export interface Position {
  latitude: number;
  longitude: number;
}

export interface Size {
  width: number;
  height: number;
}

/** What is known of a film, or of the film that belongs to a picture. */
export interface Motion {
  /** A film's length. */
  seconds?: number;
  /** A film's, as mediabunny names it. */
  codec?: string;
  /** The same in both halves of a Live Photo. */
  liveId?: string;
  /** The picture is a motion photo, with a film in its own file. */
  isEmbedded?: boolean;
}

/** What layout needs to know of a page. The size is upright, and null until it is known. */
export interface PageShape {
  width: number | null;
  height: number | null;
  problem: Problem | null;
  reason: Cause | null;
  motion?: Motion;
  /** Only in an album with films, where it tells which of them belong to a picture. */
  time?: Pick<PageMetadata, 'taken' | 'utcOffset'>;
}

export function reasonOf({ reason }: Pick<PageShape, 'reason'>): Cause {
  return reason ?? { key: 'notLoaded' };
}

export interface PageEntry extends PageShape {
  name: string;
  /** The printed page number. */
  label: string | null;
  /** Which half of a spread the scanner saw this page on, in reading order. */
  half: 'first' | 'second' | null;
  /** A page of a PDF, which gains detail beyond its own size. */
  isScalable?: boolean;
}

export type ExifValue = string | number | (string | number)[];
export type ExifGroups = Partial<Record<'ifd0' | 'exif' | 'gps', Record<string, ExifValue>>>;

export interface PageMetadata {
  /** The camera's clock, as `YYYY-MM-DDTHH:MM:SS` with no zone. */
  taken: string | null;
  /** How many minutes that clock was ahead of UTC, where it is known. */
  utcOffset?: number;
  exif: ExifGroups;
  iptc: Fields;
}

/** What an XMP packet, or a service's export, says of a picture. */
export interface Supplement extends Omit<PageMetadata, 'exif'> {
  people?: string[];
  position?: Position;

  isFavourite?: boolean;
  /** Where the service kept it. `hidden` stands for archived and locked too. */
  status?: 'shown' | 'trashed' | 'hidden';
}

/** When a picture was taken, with all that it says of where. `localTimes` puts it on the local clock. */
export interface RecordedTime extends Pick<PageMetadata, 'taken' | 'utcOffset'> {
  /** `taken` is an instant in UTC, and not what a clock showed there. */
  isUtc?: boolean;
  /** The IANA name of the zone at its position, if it records no zone itself. */
  timeZone?: string;
}

export interface PageDetails extends PageMetadata, RecordedTime {
  /** The one at its position. */
  town?: Town;
  bytes: number;
  /** In a list of photos: the path of the item that holds it, and its name there. */
  source?: { path: string; name: string };
}

/** The reader's choices for one item. An absent one follows the item and the window. */
export interface ItemView {
  twoPages?: boolean;
  direction?: Direction;
  /** Where the page's text is shown, reflowed. */
  text?: 'hidden' | 'beside' | 'instead';
  continuous?: boolean;
  cropsMargins?: boolean;
  zoom?: Zoom;
  /** The pages at which pairing starts afresh, the other way. */
  shifts?: number[];
  rotations?: [index: number, rotation: Rotation][];
  /** The order of an album. */
  sort?: SortOrder;
  isReversed?: boolean;
  /** An album's own. Books and comics take theirs from the settings. */
  colours?: Colours;
}

export interface Colours {
  tone: 'plain' | 'sepia' | 'night';
  brightness: number;
  contrast: number;
}

export const PLAIN_COLOURS: Colours = { tone: 'plain', brightness: 1, contrast: 1 };

/** The share of a page that is cut from each side. */
export type Crop = Record<'left' | 'top' | 'right' | 'bottom', number>;

export interface PageFacts extends RecordedTime {
  bytes: number;
  /** Its caption, keywords and place. */
  text: string;
  /** The name of the town or city where it was taken. */
  town?: string;
}

/** A place in an item. One strip of a webtoon can be many screens long. */
export interface Spot {
  index: number;
  /** The share of the page's height that lies above the view. Absent for the page as a whole. */
  depth?: number;
}

export function isSameSpot(a: Spot, b: Spot): boolean {
  return a.index === b.index && (a.depth ?? 0) === (b.depth ?? 0);
}

export interface Bookmark extends Spot {
  note: string;
}

export interface ContentsEntry {
  title: string;
  /** From 1. */
  level: number;
  index: number;
}

/** What a comic's description says of its pages, by index. Only the window acts on it. */
export interface PageMarks {
  /** Left out, unless the user asks for them. */
  deletedPages?: number[];
  /** Each stands alone in a spread, whatever its shape. */
  doublePages?: number[];
}

export interface ItemSummary extends PageMarks {
  /** Opaque, and different once the source has changed. */
  id: string;
  title: string;
  kind: ItemKind;
  direction: Direction;
  metadata: Fields;
  volumes: string[];
  volume: string | null;
  contents: ContentsEntry[];
  warnings: Cause[];
  /** The index of the page to show: the one asked for, else where it was left, else the start. */
  position: number;
  /** As `Spot` has it. */
  depth?: number;
  /** Whether the user opened one picture, rather than the item around it. */
  openedAtPicture: boolean;
  /** Some of its notes were made when it had another password. */
  hasLockedNotes?: boolean;
  /** For a visitor, whose page decides what counts as read: its file ends too soon. */
  isTruncated?: boolean;
  /** Someone chose the order of its pages, so their dates do not change it. */
  keepsOrder?: boolean;
  /** Its films follow its pages in every list. For each, the page that it is shown after, or -1. */
  filmsAfter?: number[];
  /** Its pictures are listed by `photos.pictures`: all that are on the shelf, or one export's. */
  photos?: 'all' | 'export';
  /** Its pictures are among those of Photos, or soon will be. */
  isInPhotos?: boolean;
  /** Those of an album whose pictures are all in the index. */
  facts?: PageFacts[];
  /** The code page that names were read in, if they were not Unicode. */
  encoding: string | null;
  /** How many of its files are not shown. */
  others: { videos: number; files: number };
  view: ItemView;
}

export interface RecentItem {
  path: string;
  volume: string | null;
  title: string;
  kind: ItemKind;
  pageCount: number;
  position: number;
  /** An opaque id for `coverUrl`. */
  cover: string;
}

export function sizeOf({ width, height }: PageShape): Size | null {
  return width && height ? { width, height } : null;
}

export function isMeasured(page: PageShape): boolean {
  return page.width !== null || page.problem !== null;
}

export function flatExif({ ifd0, exif, gps }: ExifGroups): Record<string, ExifValue> {
  return { ...ifd0, ...exif, ...gps };
}

export function unknownPage(name: string): PageEntry {
  return { name, label: null, half: null, width: null, height: null, problem: null, reason: null };
}

export type DocumentFormat = 'pdf' | 'tiff' | 'djvu';

/** What one file of many pages says of itself. */
export interface DocumentOutline {
  /** `index` is the page's place in the document. With a `file`, it lies in that one, beside it. */
  pages: { index: number; size: Size | null; label: string | null; file?: string }[];
  /** The other files beside it that its pages draw on. */
  sharedFiles?: { id: string; name: string }[];
  metadata: Fields;
  contents: ContentsEntry[];
  direction?: Direction;
  /** Whether it took a password to open. */
  isEncrypted: boolean;
}

export interface Town {
  /** Absent where none is near. */
  name?: string;
  /** Its code in ISO 3166-1. */
  country: string;
}
