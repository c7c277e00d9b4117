/** Changes that the library would not take wait in a file, wherever there is room, for the next start. */
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { Cause } from '../../../shared/causes.ts';
import type { SavingState } from '../../../shared/contract/saving.ts';
import { makeFolderSync, renameSync } from '../../containers/disk-writes.ts';
import { fallbackFolder, isPrivate } from '../../containers/fallback-folder.ts';
import { isRunning } from '../../containers/scratch-folder.ts';
import { type Home, PRIVATE_MODE } from '../../system/home.ts';
import { Connection } from './connection.ts';
import { succeeds } from './errors.ts';
import { MIGRATIONS } from './migrations/schemas.ts';
import { migrateTo } from './migrations/upgrade.ts';
import { applyChange, type RowChange } from './row-changes.ts';

/** The number is that of the process that is still adding to it, or 0. */
const NAME = /^library-unsaved-\d+-(\d+)-\w+\.json$/;
/** Enough for thousands of marks. */
const RESERVE_BYTES = 2 ** 20;
/** Looking at an item changes other tables too, which nobody would miss. */
const WORK_TABLES = [
  'marks',
  'recognised',
  'stars',
  'albums',
  'album_pictures',
  'folders',
  'settings',
];

interface Content {
  schema: number;
  changes: RowChange[];
}

function encode(content: Content): string {
  return JSON.stringify(content, function (this: Record<string, unknown>, key, value: unknown) {
    return this[key] instanceof Buffer ? { base64: this[key].toString('base64') } : value;
  });
}

function decode(text: string): Content {
  return JSON.parse(text, (_, value: { base64?: string } | null) =>
    value?.base64 ? Buffer.from(value.base64, 'base64') : value,
  ) as Content;
}

export class Unsaved {
  /** Why the library cannot be written. */
  fault: Cause = { key: 'notWritable' };
  state: SavingState = { to: 'library' };
  /** What would be lost if the process ended now. */
  loss: 'work' | 'index' | null = null;
  readonly #home: Home;
  readonly #onState: (state: SavingState) => void;
  readonly #spare: string;
  readonly #reserve: string;
  /** The files whose changes this process holds. */
  #held: string[] = [];

  constructor(home: Home, onState: (state: SavingState) => void) {
    this.#onState = onState;
    this.#home = home;
    this.#spare = fallbackFolder(home.data);
    this.#reserve = join(home.data, 'library-reserve');
  }

  /** Room that a full disk gives back at the end. Zeros might take none. */
  keepReserve(): void {
    if (existsSync(this.#reserve)) return;
    if (
      !succeeds(() =>
        writeFileSync(this.#reserve, randomBytes(RESERVE_BYTES), { mode: PRIVATE_MODE }),
      )
    )
      succeeds(() => rmSync(this.#reserve));
  }

  /** Makes the changes that earlier runs left, the oldest first. Returns the files that it could not read. */
  takeInto(db: Database): string[] {
    const unreadable = [];
    for (const path of this.#waiting()) {
      let content: Content | undefined;
      succeeds(() => (content = decode(readFileSync(path, 'utf8'))));
      if (content && migrateTo(db, content.schema)) {
        const { changes } = content;
        Connection.to(db).commit(() => changes.forEach((change) => applyChange(db, change)));
        this.#held.push(path);
      } else if (existsSync(path)) unreadable.push(path);
    }
    return unreadable;
  }

  /** Replaces the files that it holds with these changes. Returns whether there was room anywhere. */
  keep(changes: RowChange[], isLast: boolean): boolean {
    this.loss = null;
    if (isLast && changes.length === 0) {
      this.discard();
      return true;
    }
    const isKept = this.#write(changes, isLast);
    if (!isKept && changes.length > 0)
      this.loss = changes.some(({ table }) => WORK_TABLES.includes(table.name)) ? 'work' : 'index';
    this.#setState({ to: isKept ? 'aside' : 'nowhere', cause: this.fault });
    return isKept;
  }

  /** The library has taken all the changes. */
  end(): void {
    this.discard();
    this.loss = null;
    this.#setState({ to: 'library' });
  }

  #setState(state: SavingState): void {
    const isNew = state.to !== this.state.to;
    this.state = state;
    if (isNew) this.#onState(state);
  }

  #write(changes: RowChange[], isLast: boolean): boolean {
    const text = encode({ schema: MIGRATIONS.length, changes });
    const name = `library-unsaved-${Date.now()}-${isLast ? 0 : process.pid}-${randomBytes(4).toString('hex')}.json`;
    if (isLast) succeeds(() => rmSync(this.#reserve));
    for (const folder of this.#folders()) {
      const [path, draft] = [join(folder, name), join(folder, `${name}.part`)];
      const isWritten = succeeds(() => {
        makeFolderSync(folder, 0o700);
        if (!this.#isSafe(folder)) throw new Error('Another account has made this folder');
        writeFileSync(draft, text, { mode: PRIVATE_MODE, flush: true });
        renameSync(draft, path);
      });
      succeeds(() => rmSync(draft));
      if (!isWritten) continue;
      // A restart may empty the temporary folder, so a file there replaces none that would last.
      const lasting =
        folder === this.#spare ? this.#held.filter((held) => dirname(held) !== folder) : [];
      this.#held = this.#held.filter((held) => !lasting.includes(held));
      this.discard();
      this.#held = [...lasting, path];
      return true;
    }
    return false;
  }

  /** Deletes the files that it holds, once their changes are somewhere else. */
  discard(): void {
    for (const path of this.#held.splice(0)) succeeds(() => rmSync(path));
  }

  #folders(): string[] {
    return [...new Set([this.#home.data, this.#home.cache, this.#spare])];
  }

  #isSafe(folder: string): boolean {
    return folder !== this.#spare || isPrivate(folder);
  }

  #waiting(): string[] {
    const paths: string[] = [];
    for (const folder of this.#folders().filter((each) => this.#isSafe(each)))
      succeeds(() => {
        for (const name of readdirSync(folder)) {
          const pid = Number(NAME.exec(name)?.[1]);
          if (pid === 0 || pid === process.pid || (pid && !isRunning(pid)))
            paths.push(join(folder, name));
        }
      });
    return paths.sort((a, b) => basename(a).localeCompare(basename(b)));
  }
}
