import type { Collection, Db } from 'mongodb';
import { decodeKey, encodeKey } from '../keys';
import type { Row, Table } from '../store';
import { startingWith, unlessDuplicate } from './schema';

export class MongoTable<Value> implements Table<Value> {
  private readonly rows: Collection<{ name: string; key: string; json: string }>;

  constructor(
    db: Db,
    private readonly name: string,
    /** The last update of each key in this process. Waiting for it beats competing with it. */
    private readonly updates: Map<string, Promise<unknown>>,
  ) {
    this.rows = db.collection('entries');
  }

  async get(key: string): Promise<Value | undefined> {
    const row = await this.rows.findOne(this.idOf(key));
    return row ? JSON.parse(row.json) : undefined;
  }

  async put(key: string, value: Value): Promise<void> {
    const json = JSON.stringify(value);
    await this.rows.updateOne(this.idOf(key), { $set: { json } }, { upsert: true });
  }

  insert(key: string, value: Value): Promise<boolean> {
    return unlessDuplicate(this.rows.insertOne({ ...this.idOf(key), json: JSON.stringify(value) }));
  }

  async update(
    key: string,
    change: (value: Value | undefined) => Value | undefined,
  ): Promise<Value | undefined> {
    const queue = JSON.stringify([this.name, key]);
    const attempt = (): Promise<Value | undefined> => this.compareAndSet(key, change);
    const update = this.updates.get(queue)?.then(attempt, attempt) ?? attempt();
    this.updates.set(queue, update);
    try {
      return await update;
    } finally {
      if (this.updates.get(queue) === update) this.updates.delete(queue);
    }
  }

  async remove(key: string): Promise<void> {
    await this.rows.deleteOne(this.idOf(key));
  }

  async list(
    range: { prefix?: string; after?: string; limit?: number } = {},
  ): Promise<Row<Value>[]> {
    if (range.limit === 0) return [];
    const after = range.after === undefined ? {} : { $gt: encodeKey(range.after) };
    const rows = await this.rows
      .find({ name: this.name, key: { ...startingWith(encodeKey(range.prefix ?? '')), ...after } })
      .sort({ key: 1 })
      .limit(Math.min(range.limit ?? Infinity, 2 ** 31 - 1))
      .toArray();
    return rows.map(({ key, json }) => ({ key: decodeKey(key), value: JSON.parse(json) }));
  }

  private async compareAndSet(
    key: string,
    change: (value: Value | undefined) => Value | undefined,
  ): Promise<Value | undefined> {
    for (;;) {
      const row = await this.rows.findOne(this.idOf(key));
      const value = change(row ? JSON.parse(row.json) : undefined);
      if (!row) {
        if (value === undefined || (await this.insert(key, value))) return value;
        continue;
      }
      const unchanged = { _id: row._id, json: row.json };
      const json = JSON.stringify(value);
      const count =
        value === undefined
          ? (await this.rows.deleteOne(unchanged)).deletedCount
          : (await this.rows.updateOne(unchanged, { $set: { json } })).matchedCount;
      if (count === 1) return value;
    }
  }

  private idOf(key: string): { name: string; key: string } {
    return { name: this.name, key: encodeKey(key) };
  }
}
