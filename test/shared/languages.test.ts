import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/shared/commands.ts';
import { causes as englishCauses, causesForPrograms } from '../../src/shared/strings/en/causes.ts';
import { english } from '../../src/shared/strings/en/index.ts';
import { setTranslation, strings } from '../../src/shared/strings/index.ts';
import { chooseLanguage, loadLanguage, TRANSLATIONS } from '../../src/shared/strings/languages.ts';
import { causeAsSentence, explainCause, itemSize } from '../../src/shared/strings/phrases.ts';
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
    damaged: 'kaputt',
    partMissing: '{name} fehlt',
    comeBackLater: 'später wieder, denn {cause}',
  };

  test.each([
    [{ key: 'damaged', files: ['a.zip', 'b: c.jpg'] }, 'a.zip: b: c.jpg: kaputt'],
    [{ key: 'partMissing', name: '$& {name} it is damaged' }, '$& {name} it is damaged fehlt'],
    [
      { key: 'comeBackLater', cause: { key: 'damaged' }, files: ['a'] },
      'a: später wieder, denn kaputt',
    ],
    [{ key: 'noSuchVolume', name: 'v2' }, 'it has no volume v2'],
    [{ key: 'other', detail: 'it is damaged' }, 'it is damaged'],
  ])('%j', (cause, translated) => {
    setTranslation({ language: 'de', causes });
    expect(explainCause(cause)).toBe(translated);
  });

  test('one that stands alone gets a capital, and a name does not', () => {
    setTranslation({ language: 'de', causes });
    const shown = [{ key: 'damaged' }, { key: 'damaged', files: ['a.zip'] }].map(causeAsSentence);
    expect(shown).toEqual(['Kaputt', 'a.zip: kaputt']);
  });

  test('each is used in the source', () => {
    const source = globSync('src/**/*.ts', { cwd: ROOT })
      .filter((path) => !path.includes('strings'))
      .map((path) => readFileSync(join(ROOT, path), 'utf8'))
      .join('\n');
    const keys = Object.keys({ ...englishCauses, ...causesForPrograms });
    expect(keys.filter((key) => !source.includes(`'${key}'`))).toEqual([]);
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
    for (const [key, text] of Object.entries(causes))
      expect(new Set(text.match(PLACEHOLDER)), key).toEqual(
        new Set(englishCauses[key].match(PLACEHOLDER)),
      );
  });

  test('gives each menu an access key of its own', async () => {
    await loadLanguage(tag, []);
    const keys = Object.values(strings.desktop.menus).map((name) =>
      /&(.)/.exec(name)[1].toLowerCase(),
    );
    expect(new Set(keys).size).toBe(keys.length);
  });
});
