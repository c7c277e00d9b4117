/**
 * Kills Zipleaf at random moments while it marks pages, imports or upgrades its library, and checks
 * that nothing which it had acknowledged is lost. Usage: npm run bench:kills -- [KILLS]
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { createServices, Engine } from '../src/main/engine/engine.ts';
import { digest } from '../src/main/engine/ids.ts';
import { type Cause, inEnglish } from '../src/shared/causes.ts';
import { engineWithParts } from '../test/support/engine-parts.ts';
import { WORKERS } from '../test/support/workers.ts';

const KINDS = ['marking', 'importing', 'migrating'] as const;
type Kind = (typeof KINDS)[number];
/** Marking never ends, so it is killed within this time. */
const MARKING_MS = 60;
const PAGES = 40;
const IMPORTED_ITEMS = 50;

function start(home: string): Engine {
  const onWarning = (warning: Cause): never => {
    throw new Error(inEnglish(warning));
  };
  const services = createServices({ home: { data: home, cache: home }, ...WORKERS, onWarning });
  // `everythingIn` reads the stores behind the facade.
  return engineWithParts(services);
}

/** In the process that is killed. A line on standard output is an acknowledgement. */
async function work(kind: Kind, home: string, album: string, exported: string): Promise<void> {
  const say = (line: string): number => writeSync(1, `${line}\n`);
  if (kind === 'migrating') say('ready');
  const engine = start(home);
  if (kind === 'importing') {
    say('ready');
    await engine.importShelf(exported);
  } else if (kind === 'marking') {
    const loaded = await engine.open([album], { viewing: true });
    say('ready');
    for (let count = Date.now(); ; count++) {
      loaded.savePosition(count % PAGES);
      await loaded.setBookmark(count % PAGES, String(count));
      say(String(count));
    }
  }
  say('done');
  engine.close();
}

/** Returns what the process acknowledged, and how long it worked. With no `withinMs` it is not killed. */
async function killWhile(
  kind: Kind,
  args: string[],
  withinMs?: number,
): Promise<{ said: string[]; ms: number }> {
  const child = spawn(process.execPath, [import.meta.filename, kind, ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'exit');
  const said: string[] = [];
  let [startedAt, saidAt] = [0, 0];
  for await (const line of createInterface(child.stdout)) {
    saidAt = performance.now();
    if (line !== 'ready') {
      said.push(line);
      continue;
    }
    startedAt = saidAt;
    if (withinMs) void sleep(Math.random() * withinMs).then(() => child.kill('SIGKILL'));
  }
  const [status] = await ended;
  if (status) throw new Error(`${kind} failed with status ${status}`);
  return { said, ms: saidAt - startedAt };
}

async function run(kills: number): Promise<void> {
  const { createWorkspace } = await import('../test/support/files.ts');
  const { EVERYTHING, everythingIn, plainAlbum, withSqlite } =
    await import('../test/support/faults.ts');
  const { shots } = await import('../test/support/shots.ts');
  const workspace = createWorkspace();
  const [album, trip] = [await workspace.folder('a', shots(1, PAGES)), await plainAlbum(workspace)];
  const dump = readFileSync(new URL('../test/fixtures/library-4.sql', import.meta.url), 'utf8');

  const source = start(workspace.home);
  await (await source.open([album])).setBookmark(1, 'exported');
  const { items, ...header } = JSON.parse(source.exportShelf());
  source.close();
  const copies = Array.from({ length: IMPORTED_ITEMS }, (_, at) => ({
    ...items[0],
    identity: digest(String(at)),
  }));
  const exported = await workspace.file('all.json', JSON.stringify({ ...header, items: copies }));

  const isIntact: Record<Kind, (engine: Engine, said: string[]) => Promise<boolean>> = {
    async marking(engine, said) {
      const stored = (await engine.open([album])).userData.bookmarks();
      const notes = new Map(stored.map(({ index, note }) => [index, Number(note)]));
      // A later note may have been stored, but not yet acknowledged.
      return said.map(Number).every((count) => (notes.get(count % PAGES) ?? 0) >= count);
    },
    async importing(engine, said) {
      const { length } = JSON.parse(engine.exportShelf()).items;
      return length === IMPORTED_ITEMS || (length === 0 && !said.includes('done'));
    },
    async migrating(engine) {
      return isDeepStrictEqual(await everythingIn(engine, trip), EVERYTHING);
    },
  };

  const tally = Object.fromEntries(
    KINDS.map((kind) => [kind, { kills: 0, afterAcknowledging: 0, lost: 0 }]),
  );
  const home = join(workspace.root, 'killed');
  const inFreshHome = (kind: Kind, withinMs?: number): ReturnType<typeof killWhile> => {
    rmSync(home, { recursive: true, force: true });
    mkdirSync(home);
    if (kind === 'migrating')
      withSqlite(join(home, 'library.db'), (db) => db.unsafeMode().exec(dump));
    return killWhile(kind, [home, album, exported], withinMs);
  };
  // Half as long again as the work takes, so that kills fall on both sides of its acknowledgement.
  const withinMs: Record<Kind, number> = {
    marking: MARKING_MS,
    importing: 1.5 * (await inFreshHome('importing')).ms,
    migrating: 1.5 * (await inFreshHome('migrating')).ms,
  };
  for (let done = 0; done < kills; done++) {
    const kind = KINDS[done % KINDS.length];
    const { said } = await inFreshHome(kind, withinMs[kind]);
    const engine = start(home);
    if (!(await isIntact[kind](engine, said))) tally[kind].lost++;
    engine.close();
    if (
      withSqlite(join(home, 'library.db'), (db) =>
        db.pragma('integrity_check', { simple: true }),
      ) !== 'ok'
    )
      tally[kind].lost++;
    tally[kind].kills++;
    if (said.includes('done')) tally[kind].afterAcknowledging++;
  }
  await workspace.remove();
  console.table(tally);
  if (Object.values(tally).some(({ lost }) => lost > 0)) process.exitCode = 1;
}

const [first = '1000', home, album, exported] = process.argv.slice(2);
if (KINDS.includes(first as Kind)) await work(first as Kind, home, album, exported);
else await run(Number(first));
