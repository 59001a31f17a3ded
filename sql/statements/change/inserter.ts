import type { Task } from '../../../core/fiber.ts';
import type { Integer, Row } from '../../../core/value.ts';
import type { DuplicateLock, Index } from '../../../engine/handler.ts';
import type { TableDefinition } from '../../../engine/schema.ts';
import type { TriggerChain } from '../../programs/triggers.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { hasChanged, type ViewCheck } from './assignments.ts';
import { AutoIncrement } from './auto-increment.ts';
import { duplicateKeyError } from './duplicate.ts';
import { type Faults, SKIPPED } from './ignore.ts';
import { blankRow } from './key-lookup.ts';
import { lacksDefault } from './row-rules.ts';
import type { RowWriter } from './row-writer.ts';

/** ON DUPLICATE KEY UPDATE: changes `existing`, which `row` collided with. Returns the row if it changed. */
export type Upsert = (existing: Row, row: Row) => Task<Row | null>;

type Write = Task<Index | typeof SKIPPED | null>;

export interface InserterOptions {
  readonly writer: RowWriter;
  /** The columns that the statement fills. The others take their defaults. */
  readonly given: readonly number[];
  /** How many rows will come, if that is known. */
  readonly rowCount: number | null;
  readonly faults: Faults;
  readonly onDuplicate: 'refuse' | 'replace' | Upsert;
  readonly viewCheck: ViewCheck | null;
}

/** Stores the rows of one statement, whatever their source, and counts them as MySQL does. */
export class Inserter {
  /** Call `beginRow`, put the given columns here, and `store` it. */
  readonly row: Row;
  readonly definition: TableDefinition;
  /** Whether a zero is stored as it is in the AUTO_INCREMENT column, whatever the sql_mode. */
  keepsZeroIds = false;
  /** Through a view that lacks the AUTO_INCREMENT column, LAST_INSERT_ID() stays as it was. */
  hidesIds = false;
  private readonly options: InserterOptions;
  private readonly session: Session;
  private readonly autoIncrement: AutoIncrement | null;
  private readonly defaults: readonly { column: number; of: (row: Row) => Row[number] }[];
  /** Defaults that are expressions may read the given columns, so they come after them. */
  private readonly lateDefaults: Inserter['defaults'];
  /** Columns that have no value and no default are NULL until the BEFORE triggers have had their turn. */
  private readonly leftToTriggers: Inserter['defaults'];
  /** Triggers, or a view's condition. */
  private readonly runsOtherCode: boolean;
  private readonly duplicateLock: DuplicateLock;
  private records = 0;
  private duplicates = 0;
  private affectedRows = 0;
  private firstGeneratedId: Integer | null = null;
  private lastId: Integer = 0;

  constructor(options: InserterOptions, session: Session) {
    const { table, rules, triggers } = options.writer;
    const { columns } = table.definition;
    this.row = blankRow(table);
    this.definition = table.definition;
    this.options = options;
    this.session = session;
    this.runsOtherCode = (triggers.before.insert ?? triggers.after.insert ?? options.viewCheck) !== null;
    this.duplicateLock = options.onDuplicate === 'refuse' ? 'shared' : 'exclusive';
    const counted = columns.findIndex((column) => column.autoIncrement);
    this.autoIncrement = counted < 0 ? null : new AutoIncrement(table, counted, session);
    const missing = columns.flatMap((_, column) =>
      options.given.includes(column) ? [] : { column, of: rules.defaultFor(column) },
    );
    const isLate = ({ column }: { column: number }): boolean => columns[column].default?.kind === 'expression';
    const awaitsTrigger = ({ column }: { column: number }): boolean =>
      triggers.before.insert !== null && lacksDefault(columns[column]);
    this.defaults = missing
      .filter((entry) => !isLate(entry))
      .map((entry) => (awaitsTrigger(entry) ? { ...entry, of: (): null => null } : entry));
    this.leftToTriggers = missing.filter(awaitsTrigger);
    this.lateDefaults = missing.filter(isLate);
  }

  begin(): void {
    this.records = 0;
    this.duplicates = 0;
    this.affectedRows = 0;
    this.firstGeneratedId = null;
    this.lastId = 0;
    this.autoIncrement?.reset();
  }

  beginRow(): void {
    const { row } = this;
    this.session.rowNumber = ++this.records;
    for (const { column, of } of this.defaults) row[column] = of(row);
  }

  /** Null if that is all. Otherwise, run the rest at once. Most rows wait for nothing, and so cost no generator. */
  store(): Task<void> | null {
    const { row, autoIncrement } = this;
    const { writer, faults } = this.options;
    for (const { column, of } of this.lateDefaults) row[column] = of(row);
    if (this.runsOtherCode || writer.checksKeys) return this.storeInSteps();
    const generatesId = this.wantsId();
    if (generatesId && autoIncrement?.isExhausted) return this.storeInSteps();
    this.complete(generatesId);
    const violation = writer.rules.violation(row);
    if (violation !== null) {
      faults.report(violation);
      return null;
    }
    if (generatesId) autoIncrement?.offer(row);
    const write = writer.startInsert(row, this.duplicateLock);
    if (write !== null) return this.finishWrite(write, generatesId);
    this.affectedRows++;
    this.noteId(generatesId);
    return null;
  }

  finish(): Outcome {
    const { session, records, duplicates, affectedRows, firstGeneratedId } = this;
    if (firstGeneratedId !== null && !this.hidesIds) session.lastInsertId = firstGeneratedId;
    const info =
      this.options.rowCount === 1
        ? ''
        : `Records: ${records}  Duplicates: ${duplicates}  Warnings: ${session.diagnostics.count}`;
    return { affectedRows, insertId: firstGeneratedId ?? session.explicitInsertId ?? this.lastId, info };
  }

  private *storeInSteps(): Task<void> {
    const { row, autoIncrement } = this;
    const { writer, faults, viewCheck, rowCount } = this.options;
    if (writer.triggers.before.insert !== null) yield* this.fireBefore(writer.triggers.before.insert);
    const generatesId = this.wantsId();
    this.complete(generatesId);
    const violation = (viewCheck === null ? null : yield* viewCheck.violation(row)) ?? writer.rules.violation(row);
    if (violation !== null) return faults.report(violation);
    if (generatesId && autoIncrement !== null) {
      if (autoIncrement.isExhausted) yield* autoIncrement.reserve(rowCount);
      autoIncrement.offer(row);
    }
    yield* this.finishWrite(this.write(), generatesId);
  }

  private wantsId(): boolean {
    return (
      this.autoIncrement?.isWantedBy(this.row, this.keepsZeroIds || this.session.sqlMode.noAutoValueOnZero) === true
    );
  }

  private complete(generatesId: boolean): void {
    const { row, autoIncrement } = this;
    const { writer, faults, rowCount } = this.options;
    if (generatesId && autoIncrement !== null) row[autoIncrement.column] = 0;
    writer.rules.complete(row, rowCount === 1 && !faults.ignores);
  }

  private write(): Write {
    const { writer, faults } = this.options;
    return faults.guard(writer, writer.insert(this.row, this.duplicateLock));
  }

  private *finishWrite(first: Write, generatesId: boolean): Task<void> {
    const { row } = this;
    const { writer, faults, onDuplicate } = this.options;
    for (let duplicate = yield* first; duplicate !== null; duplicate = yield* this.write()) {
      if (duplicate === SKIPPED) return;
      const existing = onDuplicate === 'refuse' ? null : yield* writer.find(duplicate, row);
      if (existing === null || onDuplicate === 'refuse') {
        this.duplicates++;
        return faults.report(duplicateKeyError(this.definition, duplicate, row, this.session));
      }
      if (onDuplicate !== 'replace') return this.countUpsert(yield* onDuplicate(existing, row));
      if (yield* this.replace(existing, duplicate)) break;
    }
    this.affectedRows++;
    if (writer.triggers.after.insert !== null) yield* writer.triggers.after.insert.fire(null, row);
    this.noteId(generatesId);
  }

  private noteId(wasGenerated: boolean): void {
    const { row, autoIncrement } = this;
    if (autoIncrement === null) return;
    autoIncrement.passOver(row);
    this.lastId = row[autoIncrement.column] as Integer;
    if (wasGenerated) this.firstGeneratedId ??= this.lastId;
  }

  /** The trigger sees an id that is still to be generated as 0. */
  private *fireBefore(triggers: TriggerChain): Task<void> {
    const { row, autoIncrement } = this;
    const lacksId = autoIncrement !== null && row[autoIncrement.column] === null;
    if (lacksId) row[autoIncrement.column] = 0;
    this.options.writer.rules.generate(row);
    yield* triggers.fire(null, row);
    for (const { column, of } of this.leftToTriggers) row[column] ??= of(row);
    if (lacksId && row[autoIncrement.column] === 0) row[autoIncrement.column] = null;
  }

  private countUpsert(changed: Row | null): void {
    if (changed === null) {
      if (this.session.link.reportsMatchedRows) this.affectedRows++;
      return;
    }
    this.duplicates++;
    this.affectedRows += 2;
    if (this.autoIncrement !== null) this.lastId = changed[this.autoIncrement.column] as Integer;
  }

  /** Makes way for the row. Where nothing else can collide, it updates in place, and returns true. */
  private *replace(existing: Row, index: Index): Task<boolean> {
    const { row } = this;
    const { writer } = this.options;
    const updates =
      !writer.hasChildren &&
      !writer.hasDeleteTriggers &&
      index === writer.table.indexes.findLast((other) => other.unique);
    if (updates) row[row.length - 1] = existing[row.length - 1];
    if (updates && !hasChanged(existing, row)) return true;
    this.duplicates++;
    this.affectedRows++;
    if (updates && (yield* writer.update(existing, row, 'exclusive')) === null) return true;
    yield* writer.deleteWithTriggers(existing);
    return false;
  }
}
