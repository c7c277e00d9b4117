import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/shared/commands.ts';
import { causeAsSentence, translateCause } from '../../src/shared/strings/causes.ts';
import { CAUSES } from '../../src/shared/strings/en/causes.ts';
import { english } from '../../src/shared/strings/en/index.ts';
import { setTranslation, strings } from '../../src/shared/strings/index.ts';
import { chooseLanguage, loadLanguage, TRANSLATIONS } from '../../src/shared/strings/languages.ts';
import { itemSize } from '../../src/shared/strings/phrases.ts';
import { ROOT } from '../support/cli.ts';

const PLACEHOLDER = /\{\w+\}/g;

afterEach(() => loadLanguage('system', []));

test.each([
  ['system', ['de-AT', 'en'], { language: 'de' }],
  ['system', ['en-GB', 'de'], { language: 'en' }],
  ['system', ['sv'], { language: 'en' }],
  ['system', ['ca', 'es-ES'], { language: 'es', locale: 'es' }],
  ['system', ['pt-PT'], { language: 'pt-BR' }],
  ['system', ['zh-Hans-SG'], { language: 'zh-CN' }],
  ['system', ['zh-TW'], { language: 'en' }],
  ['system', ['C', ''], { language: 'en' }],
  ['ja', ['de'], { language: 'ja', locale: 'ja' }],
  ['en', ['de'], { language: 'en', locale: 'en' }],
  ['fr', ['fr-CA'], { language: 'fr' }],
])('the setting %s on a system with %j', (setting, preferred, chosen) => {
  expect(chooseLanguage(setting, preferred)).toEqual(chosen);
});

test('what a translation lacks is English', () => {
  setTranslation({ language: 'de', commands: { rotate: 'Drehen' } });
  expect([COMMANDS.rotate.label, COMMANDS.loupe.label]).toEqual(['Drehen', 'Loupe']);
  expect(strings.shelf.folders.add).toBe('Add');
});

test('counts take the plural forms and the digit groups of the language', async () => {
  await loadLanguage('ru', ['en']);
  expect([1, 3, 11, 21, 12_000].map((pages) => itemSize('book', pages))).toEqual([
    '1 страница',
    '3 страницы',
    '11 страниц',
    '21 страница',
    '12\u00a0000 страниц',
  ]);
});

test('the language that was asked for last wins', async () => {
  await Promise.all([loadLanguage('ja', []), loadLanguage('en', [])]);
  expect(strings.language).toBe('en');
});

describe('causes', () => {
  const causes = {
    'it is damaged': 'kaputt',
    'it is restricted': 'gesperrt',
    'it is restricted: the Archive does not offer it for download': 'nicht angeboten',
    'its part {name} is missing': '{name} fehlt',
    '{name} lists no pages': 'keine Seiten in {name}',
    '{cause}; come back later': 'später wieder, denn {cause}',
  };

  test.each([
    ['a.zip: b: c.jpg: it is damaged', 'a.zip: b: c.jpg: kaputt'],
    ['it is damaged: its part $& {name} is missing', 'it is damaged: $& {name} fehlt'],
    ['its part it is damaged is missing', 'it is damaged fehlt'],
    ['a.epub: b.opf lists no pages', 'a.epub: keine Seiten in b.opf'],
    ['a: it is restricted; come back later', 'a: später wieder, denn gesperrt'],
    ['a: it is restricted: the Archive does not offer it for download', 'a: nicht angeboten'],
    ['a: it is damaged\nb: it is unheard of', 'a: kaputt\nb: it is unheard of'],
  ])('%j', (message, translated) => {
    setTranslation({ language: 'de', causes });
    expect(translateCause(message)).toBe(translated);
  });

  test('one that stands alone gets a capital, and a name does not', () => {
    setTranslation({ language: 'de', causes });
    const shown = ['it is damaged', 'a.zip: it is damaged'].map(causeAsSentence);
    expect(shown).toEqual(['Kaputt', 'a.zip: kaputt']);
  });

  test('each still has the wording that the source gives it', () => {
    const source = globSync('src/**/*.ts', { cwd: ROOT })
      .filter((path) => !path.includes('strings'))
      .map((path) => readFileSync(join(ROOT, path), 'utf8'))
      .join('\n');
    // These are put together from smaller pieces.
    const pieced = /other files?$|from its folder$|^page |rebuilt from|asks for a wait|^its size/;
    const reworded = CAUSES.filter(
      (cause) =>
        !pieced.test(cause) && cause.split(PLACEHOLDER).some((part) => !source.includes(part)),
    );
    expect(reworded).toEqual([]);
  });
});

function entriesOf(catalogue, path = '') {
  return Object.entries(catalogue).flatMap(([key, value]) =>
    typeof value === 'object' ? entriesOf(value, `${path}${key}.`) : [[path + key, value]],
  );
}

/** Which of its arguments a string shows. Each is given as a number, or else as a list of one. */
function valuesShown(entry) {
  if (typeof entry !== 'function') return [];
  const values = [71, 82, 93].slice(0, entry.length);
  const shownIn = (text) => values.filter((value) => text.replace(/\D/g, '').includes(value));
  try {
    return shownIn(entry(...values));
  } catch {
    return shownIn(entry([values[0]], values[1]));
  }
}

describe.each(Object.keys(TRANSLATIONS).filter((tag) => tag !== 'en'))('%s', (tag) => {
  test('drops no name or number', async () => {
    await loadLanguage(tag, []);
    const { causes, ...translated } = strings;
    const shown = (catalogue) =>
      entriesOf(catalogue).map(([path, entry]) => [path, valuesShown(entry)]);
    expect(strings.language).toBe(tag);
    expect(shown(translated)).toEqual(shown(english));
    for (const [cause, text] of Object.entries(causes))
      expect(new Set(text.match(PLACEHOLDER)), cause).toEqual(new Set(cause.match(PLACEHOLDER)));
  });

  test('gives each menu an access key of its own', async () => {
    await loadLanguage(tag, []);
    const keys = Object.values(strings.desktop.menus).map((name) =>
      /&(.)/.exec(name)[1].toLowerCase(),
    );
    expect(new Set(keys).size).toBe(keys.length);
  });
});
