import { isAccessRefusal } from '../../core/errors/accounts.ts';
import { invalidView } from '../../core/errors/queries.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Row } from '../../core/value.ts';
import type { MatchFunction } from '../fulltext/match.ts';
import type { ColumnReference } from '../parser/ast/expression.ts';
import type * as ast from '../parser/ast/query.ts';
import type { PrivilegeNeed } from '../session/access.ts';
import type { Session } from '../session/session.ts';
import type { TableUse } from '../session/transaction-control.ts';
import { Budget, UNITS } from './budget.ts';
import type { SlotReference, Typed } from './expression.ts';
import type { Query, TableSource } from './query.ts';
import type { Environment, Scope, ScopeColumn, ScopeTable } from './scope.ts';

/** A query, with what merging it into the query around it would need. */
export interface ResolvedQuery {
  readonly query: Query;
  /** Of a lone SELECT. */
  readonly scope: Scope | null;
}

/** Queries hold expressions and expressions hold queries, so one side reaches the other through this. */
export type QueryResolver = (query: ast.Query, environment: Environment, outer: Scope | null) => ResolvedQuery;

/** A literal that stands for any other of its kind, when the plan cache meets the same text again. */
export interface LiftedLiteral {
  /** Its offset in the text. */
  readonly start: number;
  readonly slot: number;
  readonly type: SqlType;
}

export interface TableRead {
  readonly source: TableSource;
  /** `subquery` only if no derived table lies between it and the statement. */
  readonly place: Environment['place'];
}

/** What resolving one statement collects: its slots, and what must hold for it to run. */
export class Resolution {
  readonly session: Session;
  readonly resolveQuery: QueryResolver;
  readonly row: Row = [];
  readonly budget = new Budget();
  readonly tableUses: TableUse[] = [];
  readonly tableReads: TableRead[] = [];
  /** Every stored table and view, for its privileges. */
  readonly guardedTables: ScopeTable[] = [];
  /** The slot of each `?` that has been met, by its index. */
  readonly parameterSlots = new Map<number, number>();
  readonly liftedLiterals: LiftedLiteral[] = [];
  /** What each `*` stood for, so that a view can be stored without it. */
  readonly stars = new Map<ast.Star, readonly ScopeColumn[]>();
  /** Likewise, the column that each bare name stood for. */
  readonly bareNames = new Map<ColumnReference, ScopeColumn>();
  readonly matches: MatchFunction[] = [];
  private blockCount = 0;

  constructor(session: Session, resolveQuery: QueryResolver) {
    this.session = session;
    this.resolveQuery = resolveQuery;
  }

  /** Returns the first. Slots are given in order, so what a query did not allocate belongs to a query around it. */
  newSlots(count: number): number {
    this.budget.spend(count * UNITS.value);
    const first = this.row.length;
    for (let made = 0; made < count; made++) this.row.push(null);
    return first;
  }

  newSlotReference(name: string, { type, nullable, coercibility }: Typed): SlotReference {
    return { kind: 'slot', type, nullable, coercibility, slot: this.newSlots(1), name };
  }

  nextBlockId(): number {
    return ++this.blockCount;
  }

  /** Notes a table or view whose definition must stay put while the statement runs. */
  useTable(database: string, name: string, alias: string, named: boolean): TableUse {
    const key = this.session.instance.engine.metadataLocks.key('TABLE', database, name);
    const use: TableUse = { key, alias, mode: 'read', named };
    this.tableUses.push(use);
    return use;
  }

  privilegeNeeds(): PrivilegeNeed[] {
    return this.guardedTables.flatMap((table) => table.privilegeNeeds());
  }

  /** A refusal inside a view names the view, since what the view reads is not the user's to know. */
  requirePrivileges(): void {
    for (const table of this.guardedTables) {
      try {
        this.session.access.require(table.privilegeNeeds());
      } catch (error) {
        throw isAccessRefusal(error) && table.view !== null ? invalidView(table.view.database, table.view.name) : error;
      }
    }
  }
}
