import { decodeKey, encodeKey } from '../keys';
import type { Row, Table } from '../store';
import type { Connection } from './connection';

export class SqliteTable<Value> implements Table<Value> {
  constructor(
    private readonly sql: Connection,
    private readonly name: string,
  ) {}

  async get(key: string): Promise<Value | undefined> {
    return this.read(key);
  }

  put(key: string, value: Value): Promise<void> {
    const json = JSON.stringify(value);
    return this.sql.write(() => this.store(key, json));
  }

  insert(key: string, value: Value): Promise<boolean> {
    const row = [this.name, encodeKey(key), JSON.stringify(value)];
    return this.sql.write(
      () => this.sql.run('INSERT OR IGNORE INTO entries VALUES (?, ?, ?)', ...row) === 1,
    );
  }

  async update(
    key: string,
    change: (value: Value | undefined) => Value | undefined,
    options?: { keepsNoHistory: boolean },
  ): Promise<Value | undefined> {
    const updated = await this.sql.write(() => {
      const value = change(this.read(key));
      this.store(key, JSON.stringify(value));
      return value;
    });
    if (options?.keepsNoHistory) this.sql.dropOldVersions();
    return updated;
  }

  remove(key: string): Promise<void> {
    return this.sql.write(() => this.store(key, undefined));
  }

  async list(
    range: { prefix?: string; after?: string; limit?: number } = {},
  ): Promise<Row<Value>[]> {
    const prefix = encodeKey(range.prefix ?? '');
    const after = range.after === undefined ? null : encodeKey(range.after);
    // No UTF-8 text holds the byte FF, so it sorts after every key with the prefix.
    const rows = this.sql.all<Row<string>>(
      `SELECT key, value FROM entries
       WHERE name = ?1 AND key >= max(?2, coalesce(?3, '')) AND key IS NOT ?3
         AND key < ?2 || CAST(x'ff' AS TEXT)
       ORDER BY key LIMIT ?4`,
      ...[this.name, prefix, after, Math.min(range.limit ?? Infinity, Number.MAX_SAFE_INTEGER)],
    );
    return rows.map(({ key, value }) => ({ key: decodeKey(key), value: JSON.parse(value) }));
  }

  private read(key: string): Value | undefined {
    const row = this.sql.get<{ value: string }>(
      'SELECT value FROM entries WHERE name = ? AND key = ?',
      ...[this.name, encodeKey(key)],
    );
    return row && JSON.parse(row.value);
  }

  private store(key: string, json: string | undefined): void {
    const id = [this.name, encodeKey(key)];
    if (json === undefined) this.sql.run('DELETE FROM entries WHERE name = ? AND key = ?', ...id);
    else this.sql.run('INSERT OR REPLACE INTO entries VALUES (?, ?, ?)', ...id, json);
  }
}
