import { expect, test } from 'vitest';
import { CrashCounter } from '../../src/main/hosts/desktop/crash-counter.ts';

test('crashes that are minutes apart never make a loop', () => {
  const counter = new CrashCounter();
  const minutes = Array.from({ length: 20 }, (_, minute) => counter.isLoop(minute * 60_000));
  expect(minutes).not.toContain(true);
});
