/** The words and signs that mark a volume or a number in a file's name, and the numerals after them. */

export interface Marker {
  kind: 'volume' | 'number';
  /** Its word is also common in titles, as in "Lighthouse No. 8". */
  isWeak: boolean;
  value: number;
  start: number;
  end: number;
}

const DECIMAL = '[0-9０-９๐-๙٠-٩۰-۹]+(?:[.．][0-9０-９]{1,2}(?!\\d)|,5(?!\\d))?';
/** Thai, Arabic and Persian. In each, the digits' code points run from one that ends in hex 0. */
const OTHER_DIGIT = /[๐-๙٠-٩۰-۹]/g;
const HAN_DIGITS = '〇一二三四五六七八九';
const HAN_POWERS: Partial<Record<string, number>> = { 十: 10, 百: 100, 千: 1000 };
const HAN = `[零两兩${HAN_DIGITS}十百千]+`;
const ROMAN_DIGITS: Partial<Record<string, number>> = { i: 1, v: 5, x: 10, l: 50 };
const COUNTING = 'one two three four five six seven eight nine ten eleven twelve'.split(' ');
/** Only where a phrase ends, or "Book One" would be found in "The Book One Reads". */
const SPELT = `(?<= )(?:[ivx]+|${COUNTING.join('|')})(?=$|[,:]| [-–—] | ch)`;
/** After a word that can only mean a volume, a title may follow the numeral. */
const ROMAN = "(?<=[ .])(?=[ivxl])(?:xl|l?x{0,3})(?:ix|iv|v?i{0,3})(?<=[ivxl])(?![\\p{L}'’-])";
/** A variant or an extra, as in 12b and 12x1, but not an ordinal or the start of a word. */
const SUFFIX = '(?:x\\d+|v\\d|[a-fsw](?![a-z\\d]))?(?!\\d|(?!c|[eni]\\d|no\\d|vol)[a-z])';
/** Scripts that put no space between words may run straight into a marker. */
const WORD_START = "(?<![\\p{sc=Latin}\\p{sc=Cyrillic}'’])";

function anyOf(...lists: string[]): string {
  return `(?:${lists.join(' ').replaceAll(' ', '|')})`;
}

const VOLUME_WORD = anyOf(
  'volumes? vols? volumen volumi tomes? tomos? bd deel tập quyển cilt jilid svazek',
  'тома? เล่ม(?:ที่)? المجلد',
);
const NUMBER_WORD = anyOf(
  'chapters? chapt? chp chs? issues? iss prog chapitres? cap[ií]tulos?',
  'capitolo cap kapitel kap hoofdstuk rozdział chương bölüm глав[аы] гл выпуск розділ',
  'ตอน(?:ที่)? บทที่ الفصل',
);
const WEAK_VOLUME_WORD = anyOf('book bk band buch boek tom livre libro livro книга кн');
const SEASON_WORD = anyOf('s season saison temporada staffel stagione сезон 시즌');
const EPISODE_WORD = anyOf('[eé]pis[oó]d(?:es?|io) eps? эпизод');
const WEAK_NUMBER_WORD = anyOf(
  'no nr n[uú]m number nummer n[uú]m[eé]ro (?<!\\.)n(?=\\.) part pt heft ausgabe edição teil folge',
  'bab часть',
  EPISODE_WORD,
);

/** The rest of a range, which may repeat its marker. */
function rangeEnd(marker: string): string {
  return `(?:[-–~～〜+&](?:${marker})?${DECIMAL})?`;
}

/** In "v2-067", the longer number is an issue's and does not end a range. */
function numberEnd(marker: string): string {
  return `(?:(?=-\\d{3})(?<!\\d{3})|${rangeEnd(marker)}${SUFFIX})`;
}

function after(word: string, numeral = `${DECIMAL}|${SPELT}`): string {
  const gap = '(?:-|[.:]? ?(?:[#№] ?|no\\.? ?)?)';
  return `${WORD_START}${word}${gap}(?<value>${numeral})${numberEnd(word)}`;
}

/** A single letter must touch its number, unless a dot shows it to be short for a word. */
function afterLetter(letter: string): string {
  return `${WORD_START}${letter}(?:\\. ?)?(?<value>${DECIMAL})${numberEnd(letter)}`;
}

/** Chinese, Japanese and Korean put a counter after the number, and often an ordinal sign before. */
function beforeCounter(counters: string, alsoInTitles: string, onlyWithSign = ''): string[] {
  const numeral = `(?<value>${DECIMAL}|${HAN})${rangeEnd('第')} ?`;
  return [
    `(?:第|(?<!\\S)제) ?${numeral}[${counters}${alsoInTitles}${onlyWithSign}]`,
    `(?<!\\S)(?=\\d)${numeral}[${alsoInTitles}]$`,
    `(?:(?<!\\S)|(?<![\\d.０-９])(?=[0-9０-９]))${numeral}[${counters}]`,
  ];
}

function patterns(
  kind: Marker['kind'],
  isWeak: boolean,
  sources: string[],
): (Pick<Marker, 'kind' | 'isWeak'> & { pattern: RegExp })[] {
  return sources.map((source) => ({ kind, isWeak, pattern: new RegExp(source, 'giu') }));
}

const PATTERNS = [
  ...patterns('volume', false, [
    after(VOLUME_WORD, `${DECIMAL}|${SPELT}|${ROMAN}`),
    `(?<=- )t (?<value>${DECIMAL})${SUFFIX}`,
    // With an issue's number after it, a season is part of the name: "Name Season 8 001".
    `${after(SEASON_WORD, DECIMAL)}(?=[ ,-]+(?:${NUMBER_WORD}|${EPISODE_WORD}|\\d+화))`,
    `第(?<value>${DECIMAL}|${HAN})季(?= ?第)`,
    afterLetter('(?<!\\d)[vtт]'),
    `${WORD_START}s(?<value>\\d\\d)(?= ?e?p?\\d| - | ch)`,
    `[巻卷册冊][之の ]?(?<value>${DECIMAL}|${HAN})${rangeEnd('第')}`,
    `(?<value>${DECIMAL})(?:-?й)? том(?=$| \\S+ глава$)`,
    ...beforeCounter('巻卷册冊권', '集'),
  ]),
  ...patterns('number', false, [
    after(NUMBER_WORD),
    afterLetter('(?:c|(?<=s\\d\\d ?)e|(?<=v\\d+ ?)[ni])'),
    `(?<!\\S)(?:[話话]|その)(?<value>${DECIMAL})`,
    `(?:[#＃№]|${WORD_START}n ?[°º]) ?(?<value>½|1/2|-?${DECIMAL})${rangeEnd('#')}`,
    `(?<value>${DECIMAL})(?:-?я)? глава$`,
    ...beforeCounter('話话화', '回章期회장', '号號'),
  ]),
  // Three digits are an issue's, as in "The Jungle Book 001".
  ...patterns('volume', true, [after(WEAK_VOLUME_WORD, `(?!\\d{3})${DECIMAL}|${SPELT}`)]),
  ...patterns('number', true, [after(WEAK_NUMBER_WORD), `第(?<value>${DECIMAL})$`]),
];

function hanValue(numeral: string): number {
  let [total, digits] = [0, 0];
  for (const character of numeral) {
    const power = HAN_POWERS[character];
    if (power) [total, digits] = [total + (digits || 1) * power, 0];
    else digits = 10 * digits + Math.max(0, HAN_DIGITS.indexOf(character.replace(/[两兩]/, '二')));
  }
  return total + digits;
}

function romanValue(numeral: string): number {
  const values = [...numeral].map((letter) => ROMAN_DIGITS[letter] ?? 0);
  return values.reduce(
    (sum, value, at) => sum + (value < (values[at + 1] ?? 0) ? -value : value),
    0,
  );
}

export function numeralValue(numeral: string): number {
  const plain = numeral
    .normalize('NFKC')
    .toLowerCase()
    .replace(',', '.')
    .replace(OTHER_DIGIT, (digit) => String(digit.charCodeAt(0) % 16));
  if (/^1[/⁄]2$/.test(plain)) return 0.5;
  if (/\d/.test(plain)) return Number(plain);
  if (COUNTING.includes(plain)) return COUNTING.indexOf(plain) + 1;
  return /^[ivxl]/.test(plain) ? romanValue(plain) : hanValue(plain);
}

/** From left to right. Of two that overlap, the one that starts first is kept. */
export function findMarkers(text: string): Marker[] {
  const found = PATTERNS.flatMap(({ kind, isWeak, pattern }) =>
    [...text.matchAll(pattern)].map(({ 0: whole, index: start, groups }): Marker => {
      const value = numeralValue(groups?.value ?? '');
      return { kind, isWeak, value, start, end: start + whole.length };
    }),
  );
  const markers: Marker[] = [];
  for (const marker of found.sort((a, b) => a.start - b.start))
    if (marker.start >= (markers.at(-1)?.end ?? 0)) markers.push(marker);
  return markers;
}
