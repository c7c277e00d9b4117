import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.ts';

// ESLint's own rule passes over imports of types, through which an interface comes to know its users.
test('no imports go round in a circle, not even of types', () => {
  const imports = new Map(
    globSync('src/**/*.{ts,tsx}', { cwd: ROOT }).map((file) => {
      const found = readFileSync(join(ROOT, file), 'utf8').matchAll(
        /(?:from |import\()'(\.[^']+)'/g,
      );
      return [file, [...found].map(([, path]) => join(dirname(file), path))];
    }),
  );
  const clear = new Set();
  const visit = (file, trail) => {
    if (clear.has(file)) return;
    expect(trail, `${[...trail, file].join(' > ')}`).not.toContain(file);
    for (const imported of imports.get(file) ?? []) visit(imported, [...trail, file]);
    clear.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  expect(clear.size).toBeGreaterThan(500);
});
