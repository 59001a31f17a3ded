/**
 * CHECK TABLE: every tree by itself, every long value, and then each secondary index against the rows in both
 * directions. Others may write meanwhile, so a row that an active transaction has changed proves nothing.
 */

import { CorruptPageError } from '../../core/errors/storage.ts';
import type { Fiber, Task } from '../../core/fiber.ts';
import { TreeCursor } from '../btree/cursor.ts';
import { readExternal } from '../btree/overflow.ts';
import { verifyTree } from '../btree/verify.ts';
import { whilePinned } from '../buffer/page.ts';
import { checkPostings } from '../fulltext/check.ts';
import type { Tuple } from '../record/tuple.ts';
import type { Purge } from '../transaction/purge.ts';
import type { EngineTable } from './table.ts';
import type { TableIndex } from './table-index.ts';

const CHECK_COST = 8;

export function* checkTable(table: EngineTable, fiber: Fiber, purge: Purge | null = null): Task<string[]> {
  const faults: string[] = table.state.isDamaged ? ['It holds a change that could not be rolled back'] : [];
  try {
    for (const index of table.indexes) {
      faults.push(...(yield* verifyTree(index.tree, fiber)).map((fault) => `Index '${index.name}': ${fault}`));
    }
    if (faults.length > 0) return faults;
    const checker = new TableChecker(table);
    yield* forEachRecord(table.clustered, fiber, (cursor) => checker.checkRow(cursor));
    for (const index of table.secondaries)
      yield* forEachRecord(index, fiber, (cursor) => checker.checkEntry(index, cursor));
    for (const index of table.fulltext) faults.push(...(yield* checkPostings(index, fiber, purge)));
    return [...checker.faults(), ...faults];
  } catch (error) {
    if (!(error instanceof CorruptPageError)) throw error;
    return [...faults, error.message];
  }
}

function* forEachRecord(index: TableIndex, fiber: Fiber, visit: (cursor: TreeCursor) => void): Task<void> {
  const cursor = new TreeCursor(index.tree);
  for (cursor.seekFirst(); cursor.nextUserRecord(); ) {
    if (!cursor.deleteMarked) whilePinned(cursor.page, () => visit(cursor));
    if (!fiber.tick(CHECK_COST)) continue;
    cursor.save();
    yield fiber.pause;
    cursor.restore();
  }
}

class TableChecker {
  private readonly table: EngineTable;
  private readonly cursors: readonly TreeCursor[];
  private readonly row: Tuple;
  private readonly key: Tuple;
  private readonly entry: Tuple;
  private readonly neighbour: Tuple;
  /** How often each fault was seen. */
  private readonly counts = new Map<string, number>();

  constructor(table: EngineTable) {
    this.table = table;
    this.cursors = table.indexes.map((index) => new TreeCursor(index.tree));
    this.row = table.clustered.newTuple();
    this.key = table.clustered.newTuple();
    this.entry = table.newEntry();
    this.neighbour = table.newEntry();
  }

  faults(): string[] {
    return [...this.counts].map(([fault, count]) => `${fault}: ${count}`);
  }

  checkRow({ page, record }: TreeCursor): void {
    const { table, row, entry } = this;
    table.clustered.layout.read(page.bytes, record, row);
    if (this.isBeingChanged(row)) return;
    for (let field = 0; field < row.count; field++)
      if (row.isExternal(field)) readExternal(table.clustered.tree, row, field);
    for (const index of table.secondaries) {
      const cursor = this.cursors[index.position];
      index.buildEntry(row, entry);
      if (!cursor.seekRecord(entry) || cursor.deleteMarked) this.report(index, 'rows that it lacks');
    }
  }

  checkEntry(index: TableIndex, { page, record }: TreeCursor): void {
    const { entry, neighbour } = this;
    index.layout.read(page.bytes, record, entry);
    const row = this.rowOf(index, entry);
    if (row !== null && this.isBeingChanged(row)) return;
    if (row === null || this.table.versions.deleted || !this.table.versions.matches(index, row, entry)) {
      this.report(index, 'entries that match no row');
    }
    if (!index.identifiesRow(entry)) return;
    const cursor = this.cursors[index.position];
    for (cursor.seekRecord(entry); cursor.nextUserRecord(); ) {
      if (index.layout.compare(entry, index.declaredPartCount, cursor.page.bytes, cursor.record) !== 0) break;
      if (cursor.deleteMarked) continue;
      index.layout.read(cursor.page.bytes, cursor.record, neighbour);
      const other = this.rowOf(index, neighbour);
      if (other !== null && !this.isBeingChanged(other)) this.report(index, 'duplicate keys');
      break;
    }
  }

  private rowOf(index: TableIndex, entry: Tuple): Tuple | null {
    const [cursor] = this.cursors;
    index.buildClusteredKey(entry, this.key);
    return cursor.seekRecord(this.key) ? this.table.versions.latest(cursor) : null;
  }

  private isBeingChanged(row: Tuple): boolean {
    return this.table.context.transactions.writer(this.table.versions.writerOf(row)) !== undefined;
  }

  private report(index: TableIndex, fault: string): void {
    const text = `Index '${index.name}': ${fault}`;
    this.counts.set(text, (this.counts.get(text) ?? 0) + 1);
  }
}
