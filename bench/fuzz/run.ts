/**
 * Feeds damaged files to Zipleaf's own parsers, under a cap on memory and time. Each input that hangs,
 * crashes or fails in V8's words is kept. Usage: npm run fuzz -- [MINUTES] [FIRST SEED] [TARGET...]
 */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ZipleafError } from '../../src/shared/errors.ts';
import { mutate, seeded } from './mutate.ts';

/** No input is over 2 MiB. */
const LIMITS = { heapMiB: 512, processorMs: 2000, hangMs: 20_000 };

async function feed(folder: string, firstSeed: number, wanted: string[]): Promise<never> {
  const all = Object.entries(await (await import('./targets.ts')).targetsIn(folder));
  const targets = all.filter(([name]) => wanted.length === 0 || wanted.includes(name));
  // mediabunny reports each damaged header.
  console.warn = console.error = () => undefined;
  const send = (message: object) => new Promise((resolve) => process.send(message, resolve));
  for (let seed = firstSeed; ; seed++) {
    const [name, { files, parse }] = targets[seed % targets.length];
    const random = seeded(seed);
    const file = random(files.length);
    const bytes = mutate(files[file], random);
    writeFileSync(join(folder, 'current'), bytes);
    await send({ seed, name });
    const before = process.cpuUsage();
    let fault: string | undefined;
    try {
      await parse(bytes, file);
    } catch (error) {
      if (!(error instanceof ZipleafError)) fault = error.stack.split('\n').slice(0, 4).join(' ');
    }
    if (process.cpuUsage(before).user > 1000 * LIMITS.processorMs) fault ??= 'slow';
    if (fault) await send({ seed, name, fault, bytes: bytes.toString('base64') });
  }
}

async function supervise(minutes: number, firstSeed: number, wanted: string[]): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'zipleaf-fuzz-'));
  const end = Date.now() + minutes * 60_000;
  const [tried, faults] = [new Map<string, number>(), new Map<string, number>()];
  let last = { seed: firstSeed - 1, name: 'start' };
  const report = (fault: string, keep: (path: string) => void): void => {
    const [kind, path] = [
      `${last.name}: ${fault.replace(/\d+/g, 'N')}`,
      join(folder, `${last.name}-${last.seed}`),
    ];
    faults.set(kind, (faults.get(kind) ?? 0) + 1);
    if (faults.get(kind) > 3) return;
    keep(path);
    console.log(`${path}: ${fault}`);
  };

  while (Date.now() < end) {
    const execArgv = [`--max-old-space-size=${LIMITS.heapMiB}`];
    const child = fork(import.meta.filename, [folder, String(last.seed + 1), ...wanted], {
      execArgv,
    });
    const hang = setTimeout(() => child.kill('SIGKILL'), LIMITS.hangMs);
    let isOver = false;
    child.on('message', ({ fault, bytes, ...started }) => {
      hang.refresh();
      if (fault) return report(fault, (path) => writeFileSync(path, bytes, 'base64'));
      last = started;
      tried.set(last.name, (tried.get(last.name) ?? 0) + 1);
      if ((isOver = Date.now() >= end)) child.kill('SIGKILL');
    });
    const [status, signal] = await once(child, 'close');
    clearTimeout(hang);
    if (tried.size === 0) throw new Error('The targets could not be set up');
    if (!isOver)
      report(signal === 'SIGKILL' ? 'hang' : `crash (${signal ?? status})`, (path) =>
        copyFileSync(join(folder, 'current'), path),
      );
  }
  console.table(Object.fromEntries(tried));
  console.log(`${[...faults.values()].reduce((a, b) => a + b, 0)} faults of ${faults.size} kinds`);
  process.exitCode = faults.size > 0 ? 1 : 0;
}

const [first = '60', seed = '0', ...wanted] = process.argv.slice(2);
await (process.send
  ? feed(first, Number(seed), wanted)
  : supervise(Number(first), Number(seed), wanted));
