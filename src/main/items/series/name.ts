/** Reads a series' name, a volume, a number and a year from a file's name. */
import { withoutDates, YEAR } from './dates.ts';
import { findMarkers, type Marker, numeralValue } from './markers.ts';

export interface ParsedName {
  /** Empty if the name holds only numbers, as "Chapter 7" does. */
  name: string;
  volume: number | null;
  number: number | null;
  year: number | null;
}

/** Which numbers count without a marker: any, those that look like an issue's, or none. */
export type BareNumbers = 'any' | 'likely' | 'none';

interface BareNumber extends Marker {
  isPadded: boolean;
  /** It is short and words follow it, so it may well be part of the title. */
  isDoubtful: boolean;
}

/** Where the series' name ends, and the numbers after it. */
interface Numbering {
  start: number;
  volume?: number;
  number?: number;
}

const TAG = /\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}|【[^【】]*】|（[^（）]*）/g;
const LEADING_TAGS = new RegExp(`^(?:(?:${TAG.source}) ?)+`);
const YEAR_IN_TAG = new RegExp(`(?<![\\d#]|\\bx)${YEAR}(?!\\d|px|x\\d)`);

/** "Cover to cover", counts of pages and pixels, and a volume that is still to be decided. */
const SCAN_NOTE = /(?<= )(?:c2c|vol\.? ?tbd|\d{2,}(?:p|px|pgs?))(?= |$)/gi;
/** A scanlation's second release. */
const VERSION_TAG = /^\[v\d\]$/i;
const OUT_OF = '(?:of|de|von|di|sur|van|из) ?\\d';
const COUNT_TAG = new RegExp(`^\\d+ ?${OUT_OF}+$`, 'i');
const DOT_BETWEEN_WORDS = /(?<!\d)\.|\.(?!\d{1,2}(?!\d))/g;
const MARKER_IN_CAMEL_CASE = /(?<=\p{Ll})(?=(?:Vol(?:ume)?|Ch(?:apter)?|Issue|Tome)[. ]?\d)/gu;
/** "V2 Rocket Girls 03" starts with its name, and "V2 Ch. 3" does not. */
const CODE_IN_NAME = /^[A-Z]\d \p{L}.*\d/u;

const NUMBER =
  /(?<![\d０-９]|(?<!\p{L}{2})\.)([0-9０-９]{1,4}(?:\.\d{1,2})?)(?:[-–~+&]\d+(?:\.\d+)?)?(?:[a-f]|[vx]\d|AU|\.[A-Z]{2,3})?(?![\p{L}\p{N}%'’]|[.,]\d)|(?<= )½/gu;
const CJK = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}ー]/u;
const WHOLE_YEAR = new RegExp(`^${YEAR}$`);
/** One letter and a hyphen make a name, as in "K-27". */
const BEFORE_NUMBER = new RegExp(`(?:^|[ ,.]|(?:\\S\\S|\\s)[-–]|${CJK.source})$`, 'u');
const PHRASE_END = new RegExp(`^(?:$|[:.] | ?[-–—] | ${OUT_OF}| ${YEAR}$)`, 'i');
/** After these, a number is part of a title: "The 100 Steps". */
const SMALL_WORD = /(?:^|\b(?:the|a|an|of|in|and|to|for|les?|la|el|los|die|der) )$/i;
const GAP = /^[\s,.:;|~–—-]*$/;
const ANNUAL = /^[\s-]*(Annual) #?(\d{1,3})(?!\d)/i;
/** Kavita's mark for a special, whose number is not an issue's. */
const SPECIAL = /(?:(?<![\p{L}\d])SP ?\d{2,3}|(?<=^|- )SP ?\d)(?![\p{L}\d])/iu;
const QUOTED = /^[《「『]([^》」』]+)[》」』]$/;
const ABBREVIATION = /(?:\.\S*|\b(?:\p{Lu}|Inc|Co|Jr|Sr|Bros|Ltd))\.$/u;

/** Takes out what stands in brackets. Inner brackets go first. */
function splitTags(stem: string): { text: string; tags: string[] } {
  const tags = [...(stem.match(TAG) ?? [])];
  if (tags.length === 0) return { text: stem, tags };
  const outer = splitTags(stem.replace(TAG, ' '));
  return { text: outer.text, tags: [...tags, ...outer.tags] };
}

function inside(tag: string): string {
  return tag.slice(1, -1).trim();
}

/** A name with no spaces has dots or plus signs in their place. */
function withSpaces(text: string): string {
  const trimmed = text.replace(/^[\s.]+|[\s.]+$/g, '');
  const spaced = /\s/.test(trimmed)
    ? trimmed
    : trimmed.replace(DOT_BETWEEN_WORDS, ' ').replace(/(?<!\d)\+(?=\w)/g, ' ');
  return spaced
    .replace(SCAN_NOTE, '')
    .replace(MARKER_IN_CAMEL_CASE, ' ')
    .replace(/\s+/g, ' ')
    .replace(/[\s–-]+$/, '');
}

/** The numbers with no marker that could be an issue's. */
function findBareNumbers(text: string, markers: readonly Marker[]): BareNumber[] {
  const unmarked = markers.reduce(
    (rest, { start, end }) => rest.slice(0, start).padEnd(end, 'z') + rest.slice(end),
    text,
  );
  return [...unmarked.matchAll(NUMBER)].flatMap(({ 0: whole, 1: digits = whole, index: start }) => {
    const end = start + whole.length;
    const [before, after] = [text.slice(0, start), text.slice(end)];
    const isPadded = /^[0０][^.]/.test(digits);
    const standsApart = BEFORE_NUMBER.test(before) || (isPadded && /\p{L}{2}$/u.test(before));
    const isLongIssue = /^\d{3}$/.test(digits) && !SMALL_WORD.test(before);
    if (!standsApart || WHOLE_YEAR.test(digits)) return [];
    const isDoubtful = !isPadded && !isLongIssue && !PHRASE_END.test(after);
    if (isDoubtful && SMALL_WORD.test(before)) return [];
    const value = numeralValue(digits);
    return { kind: 'number', isWeak: true, value, start, end, isPadded, isDoubtful };
  });
}

function areAdjacent(text: string, first: Marker, second: Marker): boolean {
  return second.start >= first.end && GAP.test(text.slice(first.end, second.start));
}

function endsPhrase(text: string, { end }: Marker): boolean {
  return PHRASE_END.test(text.slice(end));
}

/** As in "006 - 010". */
function isRange(text: string, first: BareNumber, last: BareNumber): boolean {
  const isAlike = first.isPadded && first.end - first.start === last.end - last.start;
  return isAlike && first.value < last.value && text.slice(first.end, last.start) === ' - ';
}

/** Of several, the one that is neither in the series' name nor in the issue's own title. */
function chooseBareNumber(text: string, all: readonly BareNumber[]): BareNumber | undefined {
  const isInName = (number: BareNumber, next: BareNumber | undefined): boolean =>
    !!next &&
    areAdjacent(text, number, next) &&
    !isRange(text, number, next) &&
    (next.isPadded ||
      (endsPhrase(text, next) && (!number.isPadded || next.start === number.end + 1)));
  const numbers = all.filter((number, at) => !isInName(number, all[at + 1]));
  return (
    numbers.find(({ isPadded, start }) => isPadded && start > 0) ??
    numbers.find((number) => endsPhrase(text, number)) ??
    numbers[0]
  );
}

/** The marker or number at which the series' name ends. */
function chooseFirst(
  text: string,
  markers: readonly Marker[],
  bare: BareNumber | undefined,
): Marker | undefined {
  const strong = markers.find(({ isWeak }) => !isWeak);
  // The story in an issue may have chapters of its own: "Name 002 - Story, Chapter 4".
  if (bare?.isPadded && bare.start > 0 && strong?.kind === 'number')
    if (/^ - \p{L}/u.test(text.slice(bare.end, strong.start))) return bare;
  if (strong) {
    const previous = markers[markers.indexOf(strong) - 1];
    const isItsBook = previous?.kind === 'volume' && strong.kind === 'number';
    return isItsBook ? previous : strong;
  }
  const [weak] = markers;
  if (!weak || !bare) return weak ?? bare;
  if (bare.start < weak.start)
    return areAdjacent(text, bare, weak) || !(bare.isPadded || endsPhrase(text, bare))
      ? weak
      : bare;
  const isLongAndLast = bare.value >= 100 && bare.end === text.length;
  const isInName =
    weak.kind === 'number' && (bare.isPadded || isLongAndLast || areAdjacent(text, weak, bare));
  return isInName ? bare : weak;
}

function numberAfterVolume(
  text: string,
  volume: Marker,
  markers: readonly Marker[],
  bare: readonly BareNumber[],
): Marker | undefined {
  const follows = (next: Marker): boolean => areAdjacent(text, volume, next);
  const later = markers.filter(({ kind, start }) => kind === 'number' && start > volume.start);
  return (
    later.find((marker) => !marker.isWeak || follows(marker)) ??
    bare.find(
      (number) =>
        follows(number) &&
        (number.isPadded || endsPhrase(text, number) || number.start === volume.end + 1),
    )
  );
}

/** Not one in the chapter's own title, as in "Ch. 9 - Volume 2 Extras". */
function volumeAfterNumber(
  text: string,
  number: Marker,
  markers: readonly Marker[],
): Marker | undefined {
  return markers.find(
    (marker) =>
      marker.kind === 'volume' && areAdjacent(text, number, marker) && endsPhrase(text, marker),
  );
}

function markersIn(text: string): Marker[] {
  const markers = findMarkers(text);
  const [first, second] = markers;
  const startsWithName =
    first?.start === 0 && CODE_IN_NAME.test(text) && second?.start !== first.end + 1;
  return startsWithName ? markers.slice(1) : markers;
}

function numberingInText(text: string, counts: BareNumbers): Numbering | undefined {
  const markers = markersIn(text);
  const bare = findBareNumbers(text, markers);
  const likely = counts === 'none' ? [] : bare.filter(({ isDoubtful }) => !isDoubtful);
  const first =
    chooseFirst(text, markers, chooseBareNumber(text, likely)) ??
    (counts === 'any' ? bare[0] : undefined);
  if (!first) return undefined;
  const { kind, start, value } = first;
  return kind === 'volume'
    ? { start, volume: value, number: numberAfterVolume(text, first, markers, bare)?.value }
    : { start, number: value, volume: volumeAfterNumber(text, first, markers)?.value };
}

/** A browser names a second download "Name (1)", but Japanese shops number their volumes that way. */
function countInTag(tag: string, takesAny: boolean): number | undefined {
  const words = inside(tag).normalize('NFKC');
  const isAlone = /^\d{1,3}$/.test(words) && (takesAny || words.startsWith('0'));
  return isAlone || COUNT_TAG.test(words) ? parseInt(words) : undefined;
}

/** From the tags that are markers and perhaps a title, such as "(v05)". */
function numberingInTags(tags: readonly string[]): Omit<Numbering, 'start'> {
  const markers = tags
    .filter((tag) => !VERSION_TAG.test(tag))
    .map(inside)
    .flatMap((tag) => {
      const found = findMarkers(tag);
      // C97 is the convention at which a fan comic was sold.
      const isNumbering = found[0]?.start === 0 && !/^C[1-9]\d+$/.test(tag);
      return isNumbering && /^(?:$|:| - | ?[+&])/.test(tag.slice(found.at(-1)?.end)) ? found : [];
    });
  return {
    volume: markers.find(({ kind }) => kind === 'volume')?.value,
    number: markers.find(({ kind }) => kind === 'number')?.value,
  };
}

function tidyName(name: string): string {
  const trimmed = name.replace(/^[\s–—-]+|[\s,:;|~–—([-]+$/g, '').replace(QUOTED, '$1');
  // Before a dash, a full stop is not what sets the name off, so it belongs to the name.
  return ABBREVIATION.test(trimmed) || /\. [-–—] $/.test(name)
    ? trimmed
    : trimmed.replace(/\s*\.$/, '');
}

/** Some names are all tags, as in "[Author][Title][Vol. 3]". The title comes last before the number. */
function nameInTags(stem: string, tags: readonly string[]): string {
  const words = tags.map(inside);
  const end = words.findIndex((tag) => findMarkers(tag).length > 0 || /^\d+$/.test(tag));
  const leading = LEADING_TAGS.exec(stem)?.[0].match(TAG)?.length ?? 1;
  return words[(end === -1 ? leading : end) - 1] ?? '';
}

function splitName(
  stem: string,
  isComic: boolean,
): { text: string; tags: string[]; year: number | null } {
  const { text: dated, tags } = splitTags(stem.normalize('NFC').replaceAll('%20', ' '));
  const { text, year: ofDate } = withoutDates(dated, isComic);
  const spaced = text.replaceAll('_', ' ');
  const words = tags.map((tag) => tag.replaceAll('_', ' '));
  const year =
    words.map((tag) => YEAR_IN_TAG.exec(tag)?.[0]).find(Boolean) ??
    ofDate ??
    new RegExp(`(?<=\\d[ .])${YEAR}$`).exec(spaced)?.[0];
  return { text: withSpaces(spaced), tags: words, year: year ? Number(year) : null };
}

/** A folder's name as the name of a series: without its tags, or a volume at its end. */
export function parseFolderName(folder: string): ParsedName {
  const { text, year } = splitName(folder, true);
  const parsed = parseName(folder, 'none');
  if (parsed && parsed.volume !== null) return parsed;
  return { name: tidyName(text) || folder, volume: null, number: null, year };
}

/** Takes a name without its extension. Null if it has neither a volume nor a number, and is no special. */
export function parseName(stem: string, counts: BareNumbers, isComic = true): ParsedName | null {
  const { text: whole, tags, year } = splitName(stem, isComic);
  const special = SPECIAL.exec(whole);
  // A series may be called "SP 2" itself, and then a marker follows.
  const isSpecial = special && (special.index > 0 || findMarkers(whole).length === 0);
  const text = isSpecial ? whole.slice(0, special.index) : whole;
  const [inText, inTags] = [
    numberingInText(text, isSpecial ? 'none' : counts),
    numberingInTags(tags),
  ];
  const volume = inText?.volume ?? inTags.volume ?? null;
  const [count] =
    inText || counts === 'none' ? [] : tags.flatMap((tag) => countInTag(tag, CJK.test(text)) ?? []);
  const number = inText?.number ?? inTags.number ?? count ?? null;
  if (volume === null && number === null && !isSpecial) return null;

  const name = tidyName(text.slice(0, inText?.start));
  const rest = text.slice(findMarkers(text).find(({ start }) => start === inText?.start)?.end);
  const [, annual, issue] = (inText?.volume !== undefined && ANNUAL.exec(rest)) || [];
  if (annual) return { name: `${name} ${annual}`.trim(), volume, number: Number(issue), year };
  // Before a chapter alone, a tag is the group that translated it.
  const isNamedByTag = name === '' && !isSpecial && (text === '' || number === null);
  return {
    name: isNamedByTag ? nameInTags(stem.replaceAll('_', ' '), tags) : name,
    volume,
    number,
    year,
  };
}

/** Whether a word or a sign says that it is a volume or a chapter. "Part 2" is as likely to be a holiday's. */
export function isMarked(stem: string): boolean {
  const { text } = splitName(stem, true);
  return (
    findMarkers(text).some(({ isWeak }) => !isWeak) ||
    /^ep(?:isode)?\W*\d/i.test(text) ||
    SPECIAL.test(text)
  );
}
