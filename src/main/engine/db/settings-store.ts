import { type Settings, settingsInForce } from '../../../shared/contract/settings.ts';
import type { Connection } from './connection.ts';

/** The settings table: JSON values by name. Features keep small choices of their own in it too. */
export class SettingsStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /** With a default for each that is missing or unusable. */
  inForce(): Required<Settings> {
    return settingsInForce(this.all());
  }

  all(): Record<string, unknown> {
    const rows = this.#db
      .prepare<[], { name: string; value: string }>(
        'SELECT name, value FROM settings WHERE json_valid(value)',
      )
      .all();
    return Object.fromEntries(rows.map(({ name, value }) => [name, JSON.parse(value) as unknown]));
  }

  /** Saves what `change` makes of the stored values, with no other process's write between. */
  update(change: (stored: Record<string, unknown>) => Record<string, unknown>): void {
    this.#db.change(() => this.save(change(this.all())));
  }

  save(changes: Record<string, unknown>): void {
    const upsert = this.#db.prepare('INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)');
    for (const [name, value] of Object.entries(changes)) {
      if (value !== undefined) upsert.run(name, JSON.stringify(value));
    }
  }
}
