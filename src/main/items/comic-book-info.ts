/** Reads ComicBookInfo, the JSON that some taggers keep in a ZIP's comment. */
import { about, type Cause } from '../../shared/causes.ts';
import type { Fields } from '../../shared/model/item.ts';
import { decodeText } from '../containers/decode-text.ts';
import { type Field, fieldsOf } from './xml-fields.ts';

/** Its fields, and ComicInfo's names for them. */
const FIELD_NAMES = {
  title: 'title',
  series: 'series',
  issue: 'number',
  numberOfIssues: 'count',
  volume: 'volume',
  publisher: 'publisher',
  publicationYear: 'year',
  publicationMonth: 'month',
  genre: 'genre',
  language: 'language',
  country: 'country',
  comments: 'summary',
  tags: 'tags',
};

/** A role is free text, and may name several jobs. */
const ROLES = {
  creator: /writer|author|script|plot|story/i,
  penciller: /pencil|(?<!cover |colou?r )artist/i,
  inker: /\bink/i,
  colorist: /colou?r/i,
  letterer: /letter/i,
  coverartist: /cover/i,
  editor: /editor/i,
  translator: /translat/i,
};

function membersOf(value: unknown): Partial<Record<string, unknown>> {
  return typeof value === 'object' && value !== null ? value : {};
}

/** JSON can hold control characters, which XML cannot and no title should. */
function textsOf(value: unknown): string[] {
  return [value]
    .flat()
    .filter((each) => typeof each === 'string' || typeof each === 'number')
    .map((each) => String(each).replace(/(?![\t\n])\p{Cc}/gu, ''));
}

function creditedAs(credit: unknown): Field[] {
  const { person, role } = membersOf(credit);
  return Object.entries(ROLES)
    .filter(([, pattern]) => pattern.test(textsOf(role).join().normalize('NFKC')))
    .flatMap(([name]) => textsOf(person).map((text): Field => [name, text]));
}

export function isComicBookInfo(comment: Buffer | undefined): comment is Buffer {
  return comment !== undefined && decodeText(comment).includes('"ComicBookInfo');
}

/** Empty if the comment is something else. One that is damaged adds a warning. */
export function readComicBookInfo(comment: Buffer | undefined, warnings: Cause[]): Fields {
  if (!isComicBookInfo(comment)) return {};
  const text = decodeText(comment, (warning) => warnings.push(about('ComicBookInfo', warning)));
  let record: unknown;
  try {
    // Archivers pad a comment, and some sites add a line of their own.
    record = JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1));
  } catch {
    warnings.push({ key: 'comicBookInfoDamaged' });
  }
  const info = membersOf(
    Object.entries(membersOf(record)).find(([key]) => key.startsWith('ComicBookInfo'))?.[1],
  );
  return fieldsOf([
    ...Object.entries(FIELD_NAMES).flatMap(([own, name]) =>
      textsOf(info[own]).map((value): Field => [name, value]),
    ),
    ...[info.credits].flat().flatMap(creditedAs),
  ]);
}
