/** A whole engine on simulated time, driven through its public faces. */
import { END, Fiber, ROW, type Task } from '../../core/fiber.ts';
import { DEFAULT_COLLATION } from '../../core/text/collations.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Row, Value } from '../../core/value.ts';
import type { SchemaChange } from '../../engine/dictionary.ts';
import { type Disk, MemoryDisk } from '../../engine/disk.ts';
import type { Client, KeyRange, ReadLock, Table } from '../../engine/handler.ts';
import { openEngine } from '../../engine/open.ts';
import type { RunningEngine } from '../../engine/runtime/running-engine.ts';
import type { EngineSettings } from '../../engine/runtime/settings.ts';
import type { IndexDefinition, TableDefinition } from '../../engine/schema.ts';
import { DEFAULT_STORAGE_SETTINGS } from '../../engine/storage/storage.ts';
import { createGlobalVariables } from '../../sql/system/variables/variables.ts';
import { SimulatedClock } from '../support/simulation.ts';

export const FOR_UPDATE: ReadLock = { mode: 'exclusive', whenLocked: 'wait' };
export const FOR_SHARE: ReadLock = { mode: 'shared', whenLocked: 'wait' };
export const EVERYTHING: KeyRange = { low: [], lowInclusive: true, high: [], highInclusive: true };

export const between = (low: Value, high: Value): KeyRange => ({ ...EVERYTHING, low: [low], high: [high] });

export function indexOn(
  name: string,
  kind: IndexDefinition['kind'],
  column: number,
  prefixLength = 0,
): IndexDefinition {
  return {
    name,
    kind,
    parts: [{ column, prefixLength, descending: false }],
    visible: true,
    implicit: false,
    comment: '',
  };
}

/** The first column is the primary key. */
export function defineTable(
  name: string,
  columns: Record<string, SqlType>,
  indexes: IndexDefinition[] = [],
): TableDefinition {
  return {
    database: 'db',
    name,
    columns: Object.entries(columns).map(([columnName, type], at) => ({
      name: columnName,
      type,
      nullable: at > 0,
      default: null,
      autoIncrement: false,
      onUpdateCurrentTimestamp: false,
      generated: null,
      visibility: 'visible',
      comment: '',
    })),
    indexes: [indexOn('PRIMARY', 'primary', 0), ...indexes],
    foreignKeys: [],
    checks: [],
    collation: DEFAULT_COLLATION.name,
    rowFormat: 'DYNAMIC',
    comment: '',
    options: [],
    temporary: false,
    created: 0,
  };
}

const MOST_TURNS = 1_000_000;

/** Lets simulated time pass until the promise is settled. */
export async function finish<T>(clock: SimulatedClock, promise: Promise<T>): Promise<T> {
  let isSettled = false;
  const watched = promise.finally(() => {
    isSettled = true;
  });
  watched.catch(() => {});
  for (let turn = 0; !isSettled; turn++) {
    if (turn === MOST_TURNS) throw new Error('Nothing is making progress');
    await drainMicrotasks();
    if (!isSettled) clock.turn(1);
  }
  return watched;
}

export const drainMicrotasks = (): Promise<void> => new Promise((resolve) => process.nextTick(resolve));

export class TestEngine {
  readonly engine: RunningEngine;
  readonly clock: SimulatedClock;
  readonly disk: Disk;
  readonly settings: { -readonly [Name in keyof EngineSettings]: EngineSettings[Name] };
  readonly messages: string[];
  readonly failures: unknown[];
  private clients = 0;

  private constructor(parts: Pick<TestEngine, 'engine' | 'clock' | 'disk' | 'settings' | 'messages' | 'failures'>) {
    Object.assign(this, parts);
  }

  static async open(
    overrides: Partial<EngineSettings> = {},
    clock = new SimulatedClock(),
    disk: Disk = new MemoryDisk(clock),
  ): Promise<TestEngine> {
    const settings = {
      ...createGlobalVariables([], () => {}),
      ...DEFAULT_STORAGE_SETTINGS,
      server_uuid: '11111111-2222-3333-4444-555555555555',
      innodb_log_file_size: 4 << 20,
      ...overrides,
    };
    const messages: string[] = [];
    const failures: unknown[] = [];
    const log = (message: string): void => void messages.push(message);
    const logger = { info: log, warn: log, error: log };
    const opening = openEngine({ disk, clock, settings, logger, onFatal: (error) => failures.push(error) });
    const engine = (await finish(clock, opening)) as RunningEngine;
    return new TestEngine({ engine, clock, disk, settings, messages, failures });
  }

  connect(): Connection {
    return new Connection(this, ++this.clients);
  }

  table(name: string): Table {
    return this.engine.dictionary.table('db', name) as Table;
  }

  /** Creates a table, and commits the rows in it. */
  async create(definition: TableDefinition, rows: Iterable<Row> = []): Promise<Table> {
    const connection = this.connect();
    await connection.run(
      connection.changeSchema(function* (change) {
        change.putDatabase({ name: 'db', collation: DEFAULT_COLLATION.name });
        yield* connection.insert(yield* change.createTable(definition), rows);
      }),
    );
    return this.table(definition.name);
  }

  close(): Promise<void> {
    return finish(this.clock, this.engine.close());
  }
}

export class Connection implements Client {
  readonly id: number;
  readonly fiber: Fiber;
  readonly variables = {
    innodb_lock_wait_timeout: 50,
    lock_wait_timeout: 50,
    sql_log_bin: true,
    auto_increment_increment: 1,
    auto_increment_offset: 1,
    innodb_snapshot_isolation: false,
  };
  readonly transaction: ReturnType<RunningEngine['newTransaction']>;
  private readonly owner: TestEngine;

  constructor(owner: TestEngine, id: number) {
    this.owner = owner;
    this.id = id;
    this.fiber = new Fiber(owner.clock);
    this.transaction = owner.engine.newTransaction(this);
  }

  run<T>(task: Task<T>): Promise<T> {
    return finish(this.owner.clock, this.fiber.complete(task));
  }

  commit(): Promise<void> {
    return this.run(this.transaction.commit());
  }

  rollback(): Promise<void> {
    return this.run(this.transaction.rollback());
  }

  *scan(table: Table, range = EVERYTHING, lock: ReadLock | null = null, index = 0, backward = false): Task<Row[]> {
    const row: Row = [];
    const columns = table.definition.columns.map((_, column) => column);
    const cursor = table.openCursor(this.transaction, {
      index: table.indexes[index],
      row,
      firstSlot: 0,
      columns,
      lock,
      backward,
    });
    const rows: Row[] = [];
    cursor.seekRange(range);
    for (let step = cursor.next(); step !== END; step = cursor.next()) {
      if (step === ROW) rows.push([...row]);
      else yield this.fiber.takeParked();
    }
    return rows;
  }

  *insert(table: Table, rows: Iterable<Row>): Task<void> {
    for (const row of rows) {
      if ((yield* table.insert(this.transaction, [...row], 'shared')) !== null) throw new Error(`Duplicate: ${row[0]}`);
    }
  }

  /** A change to null deletes the row. */
  *change(table: Table, range: KeyRange, change: (row: Row) => Row | null): Task<void> {
    for (const row of yield* this.scan(table, range, FOR_UPDATE)) {
      const after = change(row);
      if (after === null) yield* table.delete(this.transaction, row);
      else yield* table.update(this.transaction, row, after, 'shared');
    }
  }

  *changeSchema(work: (change: SchemaChange) => Task<unknown>, sql = 'DDL'): Task<void> {
    const change = this.owner.engine.changeSchema(this.transaction);
    try {
      yield* work(change);
      const context = { sqlMode: '', timeZone: 'SYSTEM', connectionCollationId: 255, serverCollationId: 255 };
      yield* change.commit({ sql, database: 'db', foreignKeyChecks: true, ...context });
    } catch (error) {
      yield* change.rollback();
      throw error;
    }
  }
}

export function* rowsOf(count: number, make: (at: number) => Row): Iterable<Row> {
  for (let at = 0; at < count; at++) yield make(at);
}
