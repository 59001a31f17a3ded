/** The half of UPDATE and DELETE that finds the rows. */

import { unsafeUpdate } from '../../../core/errors/changes.ts';
import { wrongUsage } from '../../../core/errors/syntax.ts';
import type { Task } from '../../../core/fiber.ts';
import { BIGINT } from '../../../core/types/types.ts';
import type { Row } from '../../../core/value.ts';
import type { ReadLock } from '../../../engine/handler.ts';
import type { Builder } from '../../executor/iterator.ts';
import { ascendingOrder } from '../../executor/keys.ts';
import type { Values } from '../../executor/spill/row-store.ts';
import { type RowOrder, Sorter } from '../../executor/spill/sorter.ts';
import type * as ast from '../../parser/ast/dml.ts';
import { resolveLimit, resolveOrderBy, resolveWhere } from '../../resolver/clauses.ts';
import { withCommonTables } from '../../resolver/derived.ts';
import { resolveFrom } from '../../resolver/from.ts';
import type { QueryBlock, TableSource } from '../../resolver/query.ts';
import { type Environment, Scope } from '../../resolver/scope.ts';
import { makeBlock } from '../../resolver/select.ts';
import { claimTarget, refuseTargetInSubquery, type Target } from '../../resolver/targets.ts';
import { slotsRead, sourcesOf } from '../../resolver/walk.ts';
import { useRelatedTables } from './foreign-keys.ts';
import { blankRow, keyColumns } from './key-lookup.ts';
import type { RowWriter } from './row-writer.ts';

const FOR_SHARE: ReadLock = { mode: 'shared', whenLocked: 'wait' };

export interface Search {
  readonly scope: Scope;
  readonly block: QueryBlock;
  readonly isJoin: boolean;
}

export function resolveSearch(node: ast.Update | ast.Delete, environment: Environment): Search {
  const scope = new Scope(withCommonTables(node.with, environment, null), null, false);
  const id = scope.resolution.nextBlockId();
  const { relation: from } = resolveFrom(node.from, scope);
  const isJoin = sourcesOf(from).length > 1;
  if (isJoin && node.orderBy.length > 0) throw wrongUsage(node.kind.toUpperCase(), 'ORDER BY');
  if (isJoin && node.limit !== null) throw wrongUsage(node.kind.toUpperCase(), 'LIMIT');
  const where = resolveWhere(node.where, scope);
  const orderBy = resolveOrderBy(node.orderBy, scope);
  const block = makeBlock(id, scope, {
    from,
    where,
    orderBy,
    limit: resolveLimit(node.limit, scope),
    hints: node.hints,
  });
  return { scope, block, isJoin };
}

/** `sql_safe_updates` asks for a LIMIT, or a condition on the first column of an index. */
function isSafe({ block, isJoin }: Search, { table, firstSlot }: TableSource): boolean {
  if (block.limit !== null || block.where === null) return block.limit !== null;
  const tested = slotsRead([block.where]);
  return isJoin || table.indexes.some(({ parts }) => tested.has(firstSlot + parts[0].column));
}

export function claimTargets(targets: readonly Target[], search: Search): void {
  const { resolution, session } = search.scope;
  // The other tables of the join decide what changes, so they are locked at every isolation level.
  for (const source of sourcesOf(search.block.from)) if (source.kind === 'table') source.lock ??= FOR_SHARE;
  for (const target of targets) {
    refuseTargetInSubquery(target, resolution);
    if (session.variables.sql_safe_updates && !isSafe(search, target.source)) throw unsafeUpdate();
    claimTarget(target);
    useRelatedTables(target.source.table, resolution);
  }
}

/**
 * Rows to be changed once the search is over, by their clustered keys. A join may find a row many times: its rows are
 * sorted by key, and the first of each is kept. A lone table's stay in the order found.
 */
export class PendingRows {
  private readonly source: TableSource;
  private readonly writer: RowWriter;
  private readonly builder: Builder;
  private readonly keyColumns: readonly number[];
  private readonly keyOrder: RowOrder;
  private readonly rows: Sorter;
  private readonly probe: Row;
  private previous: Values | undefined;

  constructor(source: TableSource, writer: RowWriter, isJoin: boolean, builder: Builder) {
    this.source = source;
    this.writer = writer;
    this.builder = builder;
    this.keyColumns = keyColumns(source.table.indexes[0]);
    this.keyOrder = ascendingOrder(this.keyColumns.map((column) => source.columns[column]?.type ?? BIGINT));
    this.rows = new Sorter(builder.session, isJoin ? this.keyOrder : (): number => 0);
    this.probe = blankRow(source.table);
    builder.afterExecution(() => this.rows.clear());
  }

  /** False on the NULL side of an outer join. */
  get isPresent(): boolean {
    return this.builder.row[this.source.firstSlot + this.keyColumns[0]] !== null;
  }

  /** Keeps the key of the row in the slots, and `values` with it. */
  add(values: Values): void {
    this.rows.add([...this.keyColumns.map((column) => this.builder.row[this.source.firstSlot + column]), ...values]);
  }

  finish(): void {
    this.previous = undefined;
    this.rows.finish();
  }

  /** The next row as it is now, since a cascade or another alias may have changed it, with the values kept for it. */
  *next(): Task<{ row: Row; values: Values } | null> {
    for (let kept = this.rows.next(); kept !== undefined; kept = this.rows.next()) {
      if (this.builder.fiber.tick()) yield this.builder.fiber.pause;
      if (this.previous !== undefined && this.keyOrder(this.previous, kept) === 0) continue;
      this.previous = kept;
      for (const [at, column] of this.keyColumns.entries()) this.probe[column] = kept[at];
      const row = yield* this.writer.find(this.source.table.indexes[0], this.probe);
      if (row !== null) return { row, values: kept.slice(this.keyColumns.length) };
    }
    return null;
  }
}
