/**
 * Every row change goes through here on its way to the engine, and foreign keys are enforced on it. A row is written
 * first and checked afterwards, so that it can be its own parent, and so that a duplicate is reported before a missing
 * parent. When a check throws, the statement's rollback undoes the write.
 */

import {
  cascadeMakesDuplicate,
  cascadeTooDeep,
  noReferencedRow,
  rowIsReferenced,
} from '../../../core/errors/changes.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Row, Value } from '../../../core/value.ts';
import type { DuplicateLock, Index, Table } from '../../../engine/handler.ts';
import type { TableTriggers } from '../../programs/triggers.ts';
import type { Session } from '../../session/session.ts';
import { noteForeignKeyError } from './foreign-key-errors.ts';
import {
  changesChildren,
  describeKey,
  type ForeignKey,
  type KeyEnd,
  keysOfChild,
  keysOfParent,
} from './foreign-keys.ts';
import { allColumns, KeyLookup, keyColumns } from './key-lookup.ts';
import { isSameValue, RowRules } from './row-rules.ts';

/** A write, in the units of a fiber's time slice. */
export const ROW_WRITE_COST = 16;
const MAX_CASCADE_DEPTH = 15;

/** The changes that led to this one. */
interface Cascade {
  readonly depth: number;
  readonly updatedTables: readonly Table[];
}

const NO_CHAINS = { insert: null, update: null, delete: null };
const NO_TRIGGERS: TableTriggers = { before: NO_CHAINS, after: NO_CHAINS };
const NO_CASCADE: Cascade = { depth: 0, updatedTables: [] };

const valuesOf = (end: KeyEnd, row: Row): Value[] => end.columns.map((column) => row[column]);

const keeps = (end: KeyEnd, before: Row, after: Row): boolean =>
  end.columns.every((column) => isSameValue(before[column], after[column]));

export class RowWriter {
  readonly table: Table;
  readonly rules: RowRules;
  readonly hasChildren: boolean;
  /** Its callers fire them, since they surround more than the write. */
  readonly triggers: TableTriggers;
  private readonly session: Session;
  private readonly parentKeys: readonly ForeignKey[];
  private readonly childKeys: readonly ForeignKey[];
  private readonly parentLookups = new Map<ForeignKey, KeyLookup>();
  private readonly ownLookups = new Map<Index, KeyLookup>();
  private readonly childWriters = new Map<Table, RowWriter>();

  /** `isCopy`: ALTER TABLE is filling it, which sets off no key and no trigger. */
  constructor(table: Table, session: Session, isCopy = false) {
    const { dictionary } = session.instance.engine;
    this.table = table;
    this.session = session;
    this.rules = new RowRules(table.definition, session);
    this.parentKeys = isCopy ? [] : keysOfChild(table, dictionary);
    this.childKeys = isCopy ? [] : keysOfParent(table, dictionary);
    this.triggers = isCopy ? NO_TRIGGERS : session.dispatcher.triggersOf(table.definition);
    this.hasChildren = this.childKeys.length > 0;
  }

  get checksKeys(): boolean {
    return (this.hasChildren || this.parentKeys.length > 0) && this.session.variables.foreign_key_checks;
  }

  /** Returns the unique index that the row collides in, having changed nothing; or null. */
  insert(row: Row, onDuplicate: DuplicateLock): Task<Index | null> {
    this.session.status.Handler_write++;
    const write = this.table.insert(this.session.transaction, row, onDuplicate);
    return this.checksKeys ? this.withKeys(write, null, row, NO_CASCADE) : write;
  }

  /** For a table with no keys to check. See `Table.startInsert`. */
  startInsert(row: Row, onDuplicate: DuplicateLock): Task<Index | null> | null {
    this.session.status.Handler_write++;
    return this.table.startInsert(this.session.transaction, row, onDuplicate);
  }

  update(before: Row, after: Row, onDuplicate: DuplicateLock, cascade = NO_CASCADE): Task<Index | null> {
    this.session.status.Handler_update++;
    const write = this.table.update(this.session.transaction, before, after, onDuplicate);
    return this.checksKeys ? this.withKeys(write, before, after, cascade) : write;
  }

  *delete(row: Row, cascade = NO_CASCADE): Task<null> {
    this.session.status.Handler_delete++;
    yield* this.table.delete(this.session.transaction, row);
    if (this.checksKeys) for (const key of this.childKeys) yield* this.settleChildren(key, row, null, cascade);
    return null;
  }

  /** A statement's own delete, with its triggers. */
  deleteWithTriggers(row: Row): Task<null> {
    return this.hasDeleteTriggers ? this.deleteFiring(row) : this.delete(row);
  }

  get hasDeleteTriggers(): boolean {
    return this.triggers.before.delete !== null || this.triggers.after.delete !== null;
  }

  /** Reads and locks the row that has the same key as `row` in a unique index. The result is good until the next call. */
  *find(index: Index, row: Row): Task<Row | null> {
    let lookup = this.ownLookups.get(index);
    if (lookup === undefined) {
      lookup = new KeyLookup(this.table, index, allColumns(this.table), 'exclusive', false, this.session);
      this.ownLookups.set(index, lookup);
    }
    return (yield* lookup.first(keyColumns(index).map((column) => row[column]))) ? lookup.row : null;
  }

  *checkParents(before: Row | null, after: Row): Task<void> {
    for (const key of this.parentKeys) {
      const values = valuesOf(key.child, after);
      if (values.includes(null) || (before !== null && keeps(key.child, before, after))) continue;
      if (key.parent === null || !(yield* this.parentLookup(key, key.parent).first(values)))
        throw noteForeignKeyError(this.session, noReferencedRow(describeKey(key)));
    }
  }

  endExecution(): void {
    this.rules.endExecution();
    if (this.childWriters.size > 0) for (const writer of this.childWriters.values()) writer.endExecution();
  }

  private *deleteFiring(row: Row): Task<null> {
    yield* this.triggers.before.delete?.fire(row, null) ?? [];
    yield* this.delete(row);
    yield* this.triggers.after.delete?.fire(row, null) ?? [];
    return null;
  }

  private *withKeys(write: Task<Index | null>, before: Row | null, after: Row, cascade: Cascade): Task<Index | null> {
    const duplicate = yield* write;
    if (duplicate !== null) return duplicate;
    if (before !== null) for (const key of this.childKeys) yield* this.settleChildren(key, before, after, cascade);
    yield* this.checkParents(before, after);
    return null;
  }

  private parentLookup(key: ForeignKey, { table, index }: KeyEnd): KeyLookup {
    const lookup = this.parentLookups.get(key) ?? new KeyLookup(table, index, [], 'shared', true, this.session);
    this.parentLookups.set(key, lookup);
    return lookup;
  }

  /** Applies a key's action to the children of a row that was deleted (`after` is null) or changed. */
  private *settleChildren(key: ForeignKey, before: Row, after: Row | null, cascade: Cascade): Task<void> {
    const { child, parent, definition } = key;
    if (parent === null || (after !== null && keeps(parent, before, after))) return;
    const values = valuesOf(parent, before);
    if (values.includes(null)) return;
    const action = after === null ? definition.onDelete : definition.onUpdate;
    const next: Cascade = {
      depth: cascade.depth + 1,
      updatedTables: after === null ? cascade.updatedTables : [...cascade.updatedTables, this.table],
    };
    // An update may not come back to a table that it has changed, which could go on for ever.
    const cascades = changesChildren(action) && !next.updatedTables.includes(child.table);
    const children = new KeyLookup(
      child.table,
      child.index,
      cascades ? allColumns(child.table) : [],
      cascades ? 'exclusive' : 'shared',
      true,
      this.session,
    );
    for (let found = yield* children.first(values); found; found = yield* children.next()) {
      if (!cascades) throw noteForeignKeyError(this.session, rowIsReferenced(describeKey(key)));
      if (next.depth >= MAX_CASCADE_DEPTH) throw cascadeTooDeep(MAX_CASCADE_DEPTH);
      const writer = this.childWriters.get(child.table) ?? new RowWriter(child.table, this.session);
      this.childWriters.set(child.table, writer);
      if (after === null && action === 'CASCADE') yield* writer.delete(children.row, next);
      else
        yield* writer.followParent(
          key,
          children.row,
          after !== null && action === 'CASCADE' ? valuesOf(parent, after) : null,
          next,
        );
    }
  }

  /** Gives a child its parent's new key, or NULLs. */
  private *followParent(key: ForeignKey, row: Row, values: readonly Value[] | null, cascade: Cascade): Task<void> {
    const { definition } = this.table;
    const changed = row.slice();
    for (const [at, column] of key.child.columns.entries()) {
      const value = values?.[at] ?? null;
      const { nullable, type } = definition.columns[column];
      const fits = value === null ? nullable : typeof value !== 'string' || [...value].length <= type.length;
      if (!fits) throw noteForeignKeyError(this.session, rowIsReferenced(describeKey(key)));
      changed[column] = value;
    }
    this.rules.complete(changed, true);
    const duplicate = yield* this.update(row, changed, 'shared', cascade);
    if (duplicate !== null) throw cascadeMakesDuplicate(key.definition.parentTable, definition.name, duplicate.name);
  }
}
