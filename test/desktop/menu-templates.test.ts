import { expect, test } from 'vitest';
import { applicationMenu } from '../../src/main/hosts/desktop/menu-templates.ts';
import { keymapOf } from '../../src/shared/commands.ts';

const menusOf = (isMac) => applicationMenu({ isMac, keymap: keymapOf({}), run() {} }, [], () => {});
const itemsOf = (menus) => menus.flatMap(({ submenu }) => submenu);
const holding = (menus, id) =>
  menus.filter(({ submenu }) => submenu.some((item) => item.id === id));

test('on macOS, Settings and About are in the app menu, and Help has its role', () => {
  const menus = menusOf(true);
  for (const id of ['settings', 'role:about'])
    expect(holding(menus, id)).toMatchObject([{ role: 'appMenu' }]);
  expect(menus.at(-1).role).toBe('help');
  expect(holding(menusOf(false), 'role:about')).toMatchObject([{ label: '&Help' }]);
});

test.for([true, false])('no key that is typed into a field is registered (macOS: %s)', (isMac) => {
  const registered = itemsOf(menusOf(isMac))
    .filter((item) => item.accelerator && (isMac || item.registerAccelerator !== false))
    .map(({ accelerator }) => accelerator);
  expect(registered).toContain('CmdOrCtrl+Plus');
  expect(registered.filter((key) => !/^CmdOrCtrl\+(?![AC]$|Left|Right)/.test(key))).toEqual([]);
});

test('macOS shows a bare key in the label', () => {
  expect(itemsOf(menusOf(true)).find(({ id }) => id === 'rotate').label).toMatch(/^Rotate +\(R\)$/);
});
