import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMANDS, commandsFor, keymapOf, withKeys } from '../../src/shared/commands.ts';
import { settingsInForce } from '../../src/shared/contract/settings.ts';

test('only what differs from the table is stored', () => {
  const changes = withKeys(keymapOf({}), 'reveal', ['H']);
  expect(changes).toEqual({ reveal: ['H'], left: ['Left'] });
  expect(withKeys(keymapOf(changes), 'left', COMMANDS.left.keys)).toEqual({});
});

test("the user's key outranks the table's, and an unknown command holds none", () => {
  const keymap = keymapOf({ reveal: ['D'], withdrawn: ['M'] });
  expect([keymap['two-pages'], ...commandsFor(keymap, 'D'), ...commandsFor(keymap, 'M')]).toEqual([
    [],
    'reveal',
    'right-to-left',
  ]);
});

test('Space plays before it reads on, and stays with both until a third command takes it', () => {
  const space = (changes) => commandsFor(keymapOf(changes), 'Space');
  expect(space({})).toEqual(['play', 'next']);
  expect(space(withKeys(keymapOf({}), 'next', ['Space', 'Y']))).toEqual(['play', 'next']);
  expect(space(withKeys(keymapOf({}), 'rotate', ['Space']))).toEqual(['rotate']);
  expect(space({ rotate: ['Space'], play: [] })).toEqual(['rotate']);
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
      const all = Object.values(keymap)
        .flat()
        .filter((key) => !key.endsWith('Space'));
      expect(new Set(all).size).toBe(all.length);
    }),
  );
});

test.for([
  [{ 'export-pdf': ['Mod+P'] }, { export: ['Mod+S', 'Mod+P'] }],
  [{ 'save-to-folder': ['F2'], 'save-as-zip': ['F4'] }, { export: ['F2', 'F4'] }],
  [
    { 'save-to-folder': [], rotate: ['Mod+S'] },
    { export: [], rotate: ['Mod+S'] },
  ],
  [
    { 'export-pdf': ['F4'], rotate: ['Mod+S'] },
    { export: ['F4'], rotate: ['Mod+S'] },
  ],
  [{ 'export-pdf': ['F4'], export: ['F2'] }, { export: ['F2'] }],
])('the keys stored for saving go to Export: %j', ([stored, inForce]) => {
  expect(settingsInForce({ keys: stored }).keys).toEqual(inForce);
});
