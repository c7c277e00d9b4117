/** The ComicInfo.xml of an exported comic, from whatever record the item has. */
import type { Fields, ItemSummary } from '../../../shared/model/item.ts';
import { element, type Markup, xmlDocument } from '../../../shared/text/markup.ts';
import { englishMonthIn } from '../../imaging/metadata/dates.ts';

/** In the order of ComicInfo's schema, each with the fields that it may come from besides its own. */
const ELEMENTS: Record<string, string[]> = {
  ...{ Series: [], Number: [], Count: [], Volume: [], Summary: ['description'], Notes: [] },
  ...{ Year: [], Month: [], Day: [], Writer: ['creator'], Penciller: [], Inker: [] },
  ...{ Colorist: [], Letterer: [], CoverArtist: [], Editor: [], Publisher: [], Imprint: [] },
  ...{ Genre: [], Web: [] },
};
const NUMBERS = ['Count', 'Volume', 'Year', 'Month', 'Day'];

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** Catalogues write "1923-04-15", "April 15, 1923" or "[c1923]". In 04/05/1923 only the year is sure. */
function dateIn(text = ''): Fields {
  const [, year, ...numbered] =
    /(?<!\d)(\d{4})(?:-?(0[1-9]|1[0-2])(?:-?([0-3]\d))?)?(?!\d)/.exec(text) ?? [];
  if (!year) return {};
  const named = englishMonthIn(text);
  const [month, day] = named ? [named, /\b([0-3]?\d)(?:st|nd|rd|th)?\b/.exec(text)?.[1]] : numbered;
  const known = Object.entries({ year, month, day }).filter(([, value]) => value);
  return Object.fromEntries(known.map(([field, value]) => [field, [String(Number(value))]]));
}

/** From a code of two or three letters, or from the language's name in English or in itself. */
function languageCode(language = ''): string | undefined {
  const wanted = language.trim().toLowerCase().replace('_', '-');
  if (/^[a-z]{2,3}(?:-[a-z]{4})?(?:-[a-z]{2})?$/.test(wanted))
    return /^(?:und|mul|zxx)/.test(wanted) ? undefined : Intl.getCanonicalLocales(wanted)[0];
  const isNamed = (code: string): boolean =>
    ['en', code].some(
      (own) => new Intl.DisplayNames(own, { type: 'language' }).of(code)?.toLowerCase() === wanted,
    );
  const code =
    wanted && LETTERS.flatMap((first) => LETTERS.map((second) => first + second)).find(isNamed);
  return code ? Intl.getCanonicalLocales(code)[0] : undefined;
}

export function writeComicInfo(
  { title, metadata: own, direction, view }: ItemSummary,
  pages: Markup[],
): Buffer {
  const { year, ...rest } = own;
  const [date, stated] = [dateIn(own.date?.[0]), dateIn(year?.[0])];
  // The Archive gives a year beside the whole date.
  const agrees = !stated.year || stated.year[0] === date.year?.[0];
  const metadata: Fields = { ...(agrees && date), ...stated, ...rest };
  const fields = Object.entries(ELEMENTS).map(([name, others]) => {
    const text = [name.toLowerCase(), ...others]
      .map((field) => metadata[field])
      .find(Boolean)
      ?.join(', ');
    const value = NUMBERS.includes(name) ? /(?<!^-)\d+/.exec(text ?? '')?.[0] : text;
    return value && element(name, {}, value);
  });
  const language = own.languageiso?.[0] ?? languageCode(own.language?.[0]);
  const root = element(
    'ComicInfo',
    {},
    element('Title', {}, title),
    fields,
    element('PageCount', {}, pages.length),
    language && element('LanguageISO', {}, language),
    (view.direction ?? direction) === 'rtl' && element('Manga', {}, 'YesAndRightToLeft'),
    element('Pages', {}, pages),
  );
  return Buffer.from(xmlDocument(root));
}
