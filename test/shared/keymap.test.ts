import '../support/seed.ts';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandOf, COMMANDS, keymapOf, withKeys } from '../../src/shared/commands.ts';

test('only what differs from the table is stored', () => {
  const changes = withKeys(keymapOf({}), 'reveal', ['H']);
  expect(changes).toEqual({ reveal: ['H'], left: ['Left'] });
  expect(withKeys(keymapOf(changes), 'left', COMMANDS.left.keys)).toEqual({});
});

test("the user's key outranks the table's, and an unknown command holds none", () => {
  const keymap = keymapOf({ reveal: ['D'], withdrawn: ['M'] });
  expect([keymap['two-pages'], commandOf(keymap, 'D'), commandOf(keymap, 'M')]).toEqual([
    [],
    'reveal',
    'right-to-left',
  ]);
});

test('after any changes, each has held and no key has two meanings', async () => {
  const id = fc.constantFrom('left', 'reveal', 'two-pages', 'help');
  const keys = fc.uniqueArray(fc.constantFrom('D', 'H', 'Y', 'Left', '?'), { maxLength: 3 });
  await fc.assert(
    fc.property(fc.array(fc.tuple(id, keys), { maxLength: 4 }), (steps) => {
      let keymap = keymapOf({});
      for (const [command, wanted] of steps) {
        keymap = keymapOf(withKeys(keymap, command, wanted));
        expect(keymap[command]).toEqual(wanted);
      }
      const all = Object.values(keymap).flat();
      expect(new Set(all).size).toBe(all.length);
    }),
  );
});
