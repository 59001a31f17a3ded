/** What one simulated connection does: row changes with long values, snapshots, XA, and every kind of schema change. */
import assert from 'node:assert/strict';
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import { delay, type Task } from '../../../core/fiber.ts';
import { DEFAULT_COLLATION } from '../../../core/text/collations.ts';
import { blobType, INT, varcharType } from '../../../core/types/types.ts';
import type { Row } from '../../../core/value.ts';
import type { SchemaChange } from '../../../engine/dictionary.ts';
import type { IsolationLevel, Table } from '../../../engine/handler.ts';
import { EXCLUSIVE, type MetadataLockHolder, type MetadataMode, SHARED_WRITE } from '../../../engine/metadata-locks.ts';
import { indexIdOf } from '../../../engine/page/index-page.ts';
import type { RowFormat, TableDefinition } from '../../../engine/schema.ts';
import type { EngineTable } from '../../../engine/table/table.ts';
import {
  between,
  type Connection,
  defineTable,
  EVERYTHING,
  FOR_UPDATE,
  indexOn,
  type TestEngine,
} from '../engine-fixture.ts';
import { type Attempt, describeTable, lineageOf, type Model } from './model.ts';

export const JOURNAL = defineTable('journal', { number: INT, mark: varcharType(20, DEFAULT_COLLATION) });
export const markOf = (number: number): string => `<<${number}>>`;

const NAMES = ['a', 'b', 'c'];
const KEYS = 150;
const COLUMNS = {
  id: INT,
  word: varcharType(760, DEFAULT_COLLATION),
  code: INT,
  body: blobType('longtext', DEFAULT_COLLATION),
};
const UNIQUE_CODE = indexOn('code', 'unique', 2);
const OPTIONAL_INDEXES = [indexOn('word', 'plain', 1), indexOn('body', 'plain', 3, 100)];
const ROW_FORMATS: RowFormat[] = ['DYNAMIC', 'DYNAMIC', 'COMPACT', 'REDUNDANT', 'COMPRESSED'];
const LEVELS: IsolationLevel[] = ['REPEATABLE-READ', 'READ-COMMITTED'];
/** Deadlocks, timeouts, snapshots older than a table, and a full disk. */
const EXPECTED_ERRORS = [1213, 1205, 1412, 1114];

export function* committedNumbers(connection: Connection, world: TestEngine): Task<Set<number>> {
  return new Set((yield* connection.scan(world.table('journal'))).map(([number]) => number as number));
}

/** Every index, in either direction, must give the model's rows. */
export function* compareRows(connection: Connection, table: Table, expected: Row[], backward: boolean): Task<void> {
  for (const [at, { name }] of table.indexes.entries()) {
    const rows = yield* connection.scan(table, EVERYTHING, null, at, backward);
    rows.sort((left, right) => (left[0] as number) - (right[0] as number));
    const isSame =
      rows.length === expected.length && rows.every((row, n) => row.every((value, c) => value === expected[n][c]));
    assert.ok(isSame, `index ${name} of ${table.definition.name} differs from the model`);
  }
}

export class Workload {
  private readonly world: TestEngine;
  private readonly model: Model;
  private readonly random: () => number;
  private readonly connection: Connection;
  private readonly locks: MetadataLockHolder;

  constructor(world: TestEngine, model: Model, random: () => number) {
    this.world = world;
    this.model = model;
    this.random = random;
    this.connection = world.connect();
    this.connection.variables.innodb_lock_wait_timeout = 1;
    this.connection.variables.lock_wait_timeout = 1;
    this.locks = world.engine.metadataLocks.newHolder(this.connection);
  }

  run(transactions: number): Promise<void> {
    return this.connection.fiber.complete(this.loop(transactions));
  }

  private *loop(transactions: number): Task<void> {
    for (let done = 0; done < transactions; done++) {
      const attempt = this.model.begin();
      const choice = this.random();
      try {
        if (choice < 0.1) yield* this.changeSchema(attempt);
        else if (choice < 0.2) yield* this.readSnapshot();
        else yield* this.changeRows(attempt);
      } catch (error) {
        const isExpected = error instanceof MysqlError && EXPECTED_ERRORS.includes(error.errno);
        if (!isExpected || this.world.failures.length > 0) throw error;
        attempt.outcome = 'rolled back';
      }
      yield* this.connection.transaction.rollback();
      this.locks.releaseAll();
    }
  }

  private below(limit: number): number {
    return Math.floor(this.random() * limit);
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  private *open(name: string, mode: MetadataMode): Task<Table | undefined> {
    yield* this.locks.acquire(this.world.engine.metadataLocks.key('TABLE', 'db', name), mode, 'TRANSACTION');
    return this.world.table(name);
  }

  /** Words that differ only in case are equal keys with different bytes. */
  private newRow(id: number): Row {
    const word = this.pick(['ant', 'ANT', 'bee', 'Bee', 'cat']).padEnd(this.pick([3, 250, 750, 750]), '.');
    const length = this.pick([5, 5, 300, 2000, 9000, 40_000]);
    const body = this.random() < 0.1 ? null : `${this.below(1000)}`.padEnd(length, this.pick(['x', 'y', 'é']));
    return [id, word, this.random() < 0.5 ? null : this.below(KEYS), body];
  }

  private *changeRows(attempt: Attempt): Task<void> {
    const { transaction } = this.connection;
    transaction.isolation = this.pick(LEVELS);
    for (let statements = 1 + this.below(5); statements > 0; statements--) {
      const table = yield* this.open(this.pick(NAMES), SHARED_WRITE);
      if (table === undefined) continue;
      if (this.random() < 0.3) this.evictIndexes(table);
      const savepoint = transaction.savepoint();
      const changesBefore = attempt.rows.length;
      yield* this.statement(table, attempt);
      if (this.random() < 0.15) {
        yield* transaction.rollbackTo(savepoint);
        attempt.rows.length = changesBefore;
      }
      transaction.endStatement();
      yield delay(this.world.clock, this.below(3), 'thinking');
    }
    yield* this.connection.insert(this.world.table('journal'), [[attempt.number, markOf(attempt.number)]]);
    this.model.attempts.push(attempt);
    const choice = this.random();
    if (choice < 0.15) attempt.outcome = 'rolled back';
    else if (choice < 0.3) yield* this.commitInTwoSteps(attempt);
    else {
      yield* transaction.commit();
      attempt.outcome = 'committed';
    }
  }

  /** The tables are too small for their secondary pages to leave the pool, which the change buffer needs. */
  private evictIndexes(table: Table): void {
    const { pool, cleaner } = this.world.engine.context.storage;
    const { state, secondaries } = table as EngineTable;
    const ids = secondaries.map((index) => index.place.id);
    const pages = [...state.space.frames.values()].filter((page) => ids.includes(indexIdOf(page)));
    cleaner.flushNow(pages);
    for (const page of pages) pool.discard(page);
  }

  private *statement(table: Table, attempt: Attempt): Task<void> {
    const { transaction } = this.connection;
    const note = (id: unknown, row: Row | null): void =>
      void attempt.rows.push({ lineage: lineageOf(table.definition), id: id as number, row });
    const first = this.below(KEYS);
    if (this.random() < 0.45) {
      for (let id = first; id < first + 6; id++) {
        const row = this.newRow(id);
        if ((yield* table.insert(transaction, row, 'shared')) === null) note(id, row);
      }
      return;
    }
    const byCode = this.random() < 0.3 ? 1 : 0;
    for (const row of yield* this.connection.scan(
      table,
      between(first, first + this.below(8)),
      FOR_UPDATE,
      byCode,
      this.random() < 0.3,
    )) {
      if (this.random() < 0.3) {
        yield* table.delete(transaction, row);
        note(row[0], null);
        continue;
      }
      const after = this.newRow(this.below(KEYS)).map((value, at) =>
        this.random() < (at === 0 ? 0.15 : 0.5) ? value : row[at],
      );
      if ((yield* table.update(transaction, row, after, 'shared')) !== null) continue;
      note(row[0], null);
      note(after[0], after);
    }
  }

  private *commitInTwoSteps(attempt: Attempt): Task<void> {
    const { prepared } = this.world.engine;
    const xid = { formatId: 1, gtrid: String(attempt.number), bqual: '' };
    yield* prepared.prepare(this.connection.transaction, xid);
    attempt.outcome = 'prepared';
    yield delay(this.world.clock, this.below(10), 'coordinating');
    const commits = this.random() < 0.7;
    if (!commits) Object.assign(attempt, { outcome: 'unknown', mayBeLoggedInVain: true });
    yield* prepared.decide(this.connection.transaction, xid, commits ? 'commit' : 'rollback');
    attempt.outcome = commits ? 'committed' : 'rolled back';
  }

  /** The snapshot stays open while others write and purge runs. */
  private *readSnapshot(): Task<void> {
    const { connection } = this;
    const table = yield* this.open(this.pick(NAMES), SHARED_WRITE);
    if (table === undefined) return;
    connection.transaction.isolation = 'REPEATABLE-READ';
    const committed = yield* committedNumbers(connection, this.world);
    yield delay(this.world.clock, this.below(60), 'reading');
    yield* compareRows(connection, table, this.model.rows(lineageOf(table.definition), committed), this.random() < 0.5);
  }

  private *changeSchema(attempt: Attempt): Task<void> {
    const at = this.below(NAMES.length);
    const [name, otherName] = [NAMES[at], NAMES[(at + 1) % NAMES.length]];
    const table = yield* this.open(name, EXCLUSIVE);
    const other = yield* this.open(otherName, EXCLUSIVE);
    // An XA transaction has no metadata lock once it is prepared.
    for (const each of [table, other]) if (each) yield* this.connection.transaction.lockWholeTable(each, 'exclusive');
    const work = function* (this: Workload, change: SchemaChange): Task<void> {
      const results = yield* this.alter(change, attempt, name, table, other);
      for (const each of [table, other])
        if (each) attempt.tables.push({ name: each.definition.name, description: null });
      for (const { definition } of results)
        attempt.tables.push({ name: definition.name, description: describeTable(definition) });
      change.putObject({ kind: 'journal', database: '', name: String(attempt.number), body: null });
      this.model.attempts.push(attempt);
    };
    yield* this.connection.changeSchema(work.bind(this), markOf(attempt.number));
    attempt.outcome = 'committed';
  }

  /** Returns the tables that are there afterwards. */
  private *alter(change: SchemaChange, attempt: Attempt, name: string, table?: Table, other?: Table): Task<Table[]> {
    const indexes = [UNIQUE_CODE, ...OPTIONAL_INDEXES.filter(() => this.random() < 0.7)];
    const rowFormat = this.pick(ROW_FORMATS);
    const isShared = rowFormat !== 'COMPRESSED' && this.random() < 0.2;
    const fresh: TableDefinition = {
      ...defineTable(name, COLUMNS, indexes),
      rowFormat,
      options: isShared ? [['TABLESPACE', 'innodb_system']] : [],
      comment: String(attempt.number),
    };
    const untouched = other === undefined ? [] : [other];
    if (table === undefined) return [yield* change.createTable(fresh), ...untouched];
    const { definition } = table;
    const choice = this.random();
    if (choice < 0.3) return [yield* change.alterTable(table, { ...definition, indexes: fresh.indexes }), ...untouched];
    if (choice < 0.55 && other !== undefined) {
      const swapped = yield* change.alterTable(table, { ...definition, name: other.definition.name });
      return [swapped, yield* change.alterTable(other, { ...other.definition, name })];
    }
    change.dropTable(table);
    if (choice > 0.96 && other !== undefined) {
      change.dropTable(other);
      return [];
    }
    if (choice > 0.93) return untouched;
    if (choice > 0.85) return [yield* change.createTable(fresh), ...untouched];
    const copy = yield* change.createTable({ ...fresh, comment: definition.comment });
    yield* this.connection.insert(copy, yield* this.connection.scan(table, EVERYTHING, FOR_UPDATE));
    return [copy, ...untouched];
  }
}
