import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { noticesText, shippedPackages } from '../../scripts/notices.js';
import { ROOT } from '../support/cli.ts';

const notices = readFileSync(join(ROOT, 'NOTICES.md'), 'utf8');

test('NOTICES.md is current', () => {
  expect(notices === noticesText(), 'npm run notices brings it up to date').toBe(true);
});

test('bundled, installed and indirect packages are all covered, and none is under a GPL', () => {
  const shipped = shippedPackages();
  const names = shipped.map(({ name }) => name);
  expect(names).toEqual(
    expect.arrayContaining(['react', 'hono', 'sharp', 'tesseract.js-core', 'node', 'electron']),
  );
  expect(names).not.toContain('@internetarchive/bookreader');
  expect(shipped.filter(({ identifier }) => /\bA?GPL/.test(identifier))).toEqual([]);
});

test('every text that it points to is there', () => {
  const linked = [...notices.matchAll(/\]\((licences\/.*?)\)/g)].map(([, path]) => path);
  expect(linked).toContain('licences/Node.txt');
  expect(linked.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

// On Windows, libvips is inside sharp's own package.
const LIBVIPS = join(ROOT, `node_modules/@img/sharp-libvips-${process.platform}-${process.arch}`);

test.runIf(existsSync(LIBVIPS))('it names every library that libvips says it holds', () => {
  const table = readFileSync(join(LIBVIPS, 'README.md'), 'utf8');
  const libraries = [...table.matchAll(/^\| ([a-z][\w-]+) /gm)].map(([, name]) => name);
  const [, section] = /### In libvips(.*?)\n## /s.exec(notices);
  expect(libraries).toContain('glib');
  expect(libraries.filter((name) => !section.includes(name))).toEqual([]);
});
