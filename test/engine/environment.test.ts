import { expect, test } from 'vitest';
import { IN_MEMORY, openFile } from '../../src/main/engine/db/database.ts';

// It has a file, and so a process, of its own, since only the first database counts.
test('opening a database leaves the environment alone, as other threads may be reading it', () => {
  const before = Object.keys(process.env);
  openFile(IN_MEMORY).close();
  expect(Object.keys(process.env).filter((name) => !before.includes(name))).toEqual([]);
});
