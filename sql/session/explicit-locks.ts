/** The locks that a session asks for by name, and that outlast its transactions. */
import { conflictingReadLock, tableNotLocked, tableNotLockedForWrite } from '../../core/errors/transactions.ts';
import type { Task } from '../../core/fiber.ts';
import {
  INTENTION_EXCLUSIVE,
  type MetadataKey,
  type MetadataLockHolder,
  type MetadataLocks,
  type MetadataMode,
  SHARED,
  SHARED_NO_READ_WRITE,
} from '../../engine/metadata-locks.ts';
import type { TableUse } from './transaction-control.ts';

export interface LockedTable {
  readonly key: MetadataKey;
  /** Null for a table that was reached through a view. */
  readonly alias: string | null;
  readonly mode: MetadataMode;
}

const sameName = (left: MetadataKey, right: MetadataKey): boolean =>
  left.name === right.name && left.database === right.database;

const isWritable = (table: LockedTable): boolean => table.mode === SHARED_NO_READ_WRITE;

export class ExplicitLocks {
  /** Null unless LOCK TABLES is in force. It may be in force with no table: all were temporary, or dropped since. */
  tables: LockedTable[] | null = null;
  hasGlobalReadLock = false;
  /** Runs when the tables are unlocked. */
  onUnlock: (() => void) | null = null;
  private readonly holder: MetadataLockHolder;
  private readonly keys: MetadataLocks;
  private hasBackupLock = false;
  private hasGlobalIntention = false;

  constructor(holder: MetadataLockHolder, keys: MetadataLocks) {
    this.holder = holder;
    this.keys = keys;
  }

  /** Adds to the locked tables, in one order for all sessions. After an error, the caller unlocks. */
  *lockTables(tables: readonly LockedTable[]): Task<void> {
    const order = ({ key }: LockedTable): string => `${key.database}\0${key.name}`;
    this.tables ??= [];
    if (tables.some(isWritable) && !this.hasGlobalIntention) {
      if (this.hasGlobalReadLock) throw conflictingReadLock();
      yield* this.holder.acquire(this.keys.global, INTENTION_EXCLUSIVE, 'EXPLICIT');
      this.hasGlobalIntention = true;
    }
    for (const table of tables.toSorted((left, right) => (order(left) < order(right) ? -1 : 1))) {
      yield* this.holder.acquire(table.key, table.mode, 'EXPLICIT');
      this.tables.push(table);
    }
  }

  unlockTables(): void {
    for (const { key, mode } of this.tables ?? []) this.holder.release(key, mode);
    if (this.hasGlobalIntention) this.holder.release(this.keys.global, INTENTION_EXCLUSIVE);
    this.onUnlock?.();
    this.onUnlock = null;
    this.hasGlobalIntention = false;
    this.tables = null;
  }

  /** Under LOCK TABLES a statement may name only what was locked, by the same alias, and each alias once. */
  checkUses(uses: readonly TableUse[]): void {
    const unused = new Set(this.tables);
    for (const { key, alias, mode, named } of uses) {
      if (!named) continue;
      const locked = [...unused].find((table) => table.alias === alias && sameName(table.key, key));
      if (locked === undefined) throw tableNotLocked(alias);
      if (mode !== 'read' && !isWritable(locked)) throw tableNotLockedForWrite(alias);
      unused.delete(locked);
    }
  }

  checkDefinitionChange(key: MetadataKey): void {
    const locked = this.tables?.filter((table) => sameName(table.key, key));
    if (locked?.length === 0) throw tableNotLocked(key.name);
    if (locked?.some(isWritable) === false) throw tableNotLockedForWrite(key.name);
  }

  /** The statement that renames holds the new name exclusively, so nothing can be in the way. */
  follow(from: MetadataKey, to: MetadataKey | null): void {
    this.tables &&= this.tables.flatMap((table) => {
      if (!sameName(table.key, from)) return [table];
      this.holder.release(table.key, table.mode);
      if (to === null || !this.holder.tryAcquire(to, table.mode, 'EXPLICIT')) return [];
      return [{ key: to, alias: table.alias === from.name ? to.name : table.alias, mode: table.mode }];
    });
  }

  /** First no new statement may write, and then no transaction that has written may commit. */
  *takeGlobalReadLock(): Task<void> {
    if (this.hasGlobalReadLock) return;
    yield* this.holder.acquire(this.keys.global, SHARED, 'EXPLICIT');
    try {
      yield* this.holder.acquire(this.keys.commit, SHARED, 'EXPLICIT');
    } catch (error) {
      this.holder.release(this.keys.global, SHARED);
      throw error;
    }
    this.hasGlobalReadLock = true;
  }

  releaseGlobalReadLock(): void {
    this.holder.release(this.keys.commit, SHARED);
    this.holder.release(this.keys.global, SHARED);
    this.hasGlobalReadLock = false;
  }

  *takeBackupLock(): Task<void> {
    if (!this.hasBackupLock) yield* this.holder.acquire(this.keys.backup, SHARED, 'EXPLICIT');
    this.hasBackupLock = true;
  }

  releaseBackupLock(): void {
    this.holder.release(this.keys.backup, SHARED);
    this.hasBackupLock = false;
  }
}
