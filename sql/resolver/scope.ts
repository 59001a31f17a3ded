/** What names mean at one place in a statement. */

import type { Charset, Collation } from '../../core/text/collation.ts';
import type * as ast from '../parser/ast/query.ts';
import type { Variables } from '../programs/variable.ts';
import type { AccountName, PrivilegeNeed } from '../session/access.ts';
import type { ResultColumn } from '../session/result.ts';
import type { Session } from '../session/session.ts';
import type { TableUse } from '../session/transaction-control.ts';
import type { Aggregate, Expression } from './expression.ts';
import type { Recursion, Source, SourceColumn, Window } from './query.ts';
import type { Resolution } from './resolution.ts';

/** A CTE in sight. */
export interface CommonTable {
  readonly definition: ast.CommonTable;
  /** Where it was defined, which is where its own names are looked up. */
  readonly environment: Environment;
  readonly outer: Scope | null;
  readonly mayRecurse: boolean;
  /** Set inside its own query. */
  readonly self: SelfReference | null;
}

export interface SelfReference {
  readonly recursion: Recursion;
  /** The query whose operands may refer to it. */
  readonly query: ast.Query;
  /** Null until an anchor has given the types. */
  columns: readonly SourceColumn[] | null;
  /** The nesting depth of those operands. */
  readonly depth: number;
  references: number;
}

/** What a query inherits from the text around it, or takes from the definition of its view. */
export interface Environment {
  readonly resolution: Resolution;
  readonly database: string | null;
  readonly definer: AccountName | null;
  readonly literalCharset: Charset;
  readonly literalCollation: Collation;
  /** Whether literals may become parameters of a cached plan. */
  readonly liftsLiterals: boolean;
  /** Those of the stored program that the statement is in. */
  readonly variables: Variables | null;
  readonly commonTables: readonly CommonTable[];
  /** The views being expanded, from the one that the statement names. */
  readonly views: readonly ScopeTable[];
  readonly depth: number;
  readonly place: 'top' | 'subquery' | 'derived';
  /** Whether the query stands on the inner side of an outer join, where a merge makes its columns nullable. */
  readonly outerJoined: boolean;
}

export function statementEnvironment(resolution: Resolution, liftsLiterals: boolean): Environment {
  const { database, variables, program } = resolution.session;
  return {
    resolution,
    database,
    definer: null,
    literalCharset: variables.character_set_client,
    literalCollation: variables.collation_connection,
    liftsLiterals,
    variables: program?.scope ?? null,
    commonTables: [],
    views: [],
    depth: 0,
    place: 'top',
    outerJoined: false,
  };
}

export interface ScopeColumn {
  readonly name: string;
  /** In lower case. */
  readonly key: string;
  readonly table: ScopeTable;
  /** Through a merged view, the view's own expression. */
  readonly expression: Expression;
  /** Whether `*` shows it. */
  readonly visible: boolean;
  readonly origin: Pick<ResultColumn, 'originalName' | 'stored'>;
  /** Through a merged view, the column that it passes on unchanged. */
  readonly underlying: ScopeColumn | null;
}

export interface MergedView {
  readonly tables: readonly ScopeTable[];
  /** What a row must satisfy to be in it: its WHERE, and the ON clauses of its inner joins. */
  readonly conditions: readonly Expression[];
  readonly checkOption: 'none' | 'local' | 'cascaded';
  /** False for a derived table, a CTE, and a view with an outer join or a dependent subquery among its columns. */
  readonly updatable: boolean;
}

/** One entry of a FROM clause. */
export class ScopeTable {
  readonly alias: string;
  /** Both are empty for a derived table. */
  readonly database: string;
  readonly name: string;
  readonly definer: AccountName | null;
  readonly columns: ScopeColumn[] = [];
  /** The privileges used on it, each with its columns, or with null for the whole table. */
  readonly privileges = new Map<string, Set<string> | null>([['SELECT', new Set()]]);
  /** Exactly one of these two is set. */
  source: Source | null = null;
  merged: MergedView | null = null;
  use: TableUse | null = null;
  /** The view that the statement names, if this table is reached through one. */
  view: ScopeTable | null = null;

  constructor(alias: string, database = '', name = '', definer: AccountName | null = null) {
    this.alias = alias;
    this.database = database;
    this.name = name;
    this.definer = definer;
  }

  addColumn(name: string, expression: Expression, details: Partial<ScopeColumn> = {}): void {
    const { visible = true, origin = { originalName: name, stored: null }, underlying = null } = details;
    this.columns.push({ name, key: name.toLowerCase(), table: this, expression, visible, origin, underlying });
  }

  /** Lets the source's columns be named. */
  expose(source: Source, details: (column: number) => Partial<ScopeColumn> | null = () => ({})): void {
    this.source = source;
    for (const [column, { name, type, nullable, coercibility }] of source.columns.entries()) {
      const detail = details(column);
      const slot = source.firstSlot + column;
      if (detail !== null)
        this.addColumn(name, { kind: 'column', type, nullable, coercibility, source, column, slot }, detail);
    }
  }

  privilegeNeeds(): PrivilegeNeed[] {
    const { database, name: table, definer } = this;
    return Array.from(this.privileges, ([privilege, columns]) => ({
      privilege,
      database,
      table,
      columns: columns && [...columns],
      definer,
    }));
  }

  usePrivilege(privilege: string, column: string | null): void {
    const columns = this.privileges.get(privilege) ?? new Set<string>();
    this.privileges.set(privilege, column === null ? null : columns.add(column));
  }
}

/** The tables that can be named, and the columns that need no table's name: a USING pair counts once. */
export interface Namespace {
  readonly tables: readonly ScopeTable[];
  readonly columns: readonly ScopeColumn[];
}

export const NO_NAMES: Namespace = { tables: [], columns: [] };

export const namespaceOf = (table: ScopeTable): Namespace => ({ tables: [table], columns: table.columns });

export const joinNamespaces = (left: Namespace, right: Namespace): Namespace => ({
  tables: [...left.tables, ...right.tables],
  columns: [...left.columns, ...right.columns],
});

export interface SelectItem {
  readonly name: string;
  expression: Expression;
  /** Set if the item is a plain column. */
  readonly column: ScopeColumn | null;
  readonly aliased: boolean;
}

/** As error messages name them. */
export type Clause =
  | 'field list'
  | 'from clause'
  | 'on clause'
  | 'where clause'
  | 'group statement'
  | 'having clause'
  | 'order clause'
  | 'window order by'
  | 'window partition by';

/** One query block while it is being resolved. */
export class Scope {
  environment: Environment;
  readonly resolution: Resolution;
  readonly session: Session;
  readonly outer: Scope | null;
  readonly firstSlot: number;
  names: Namespace = NO_NAMES;
  clause: Clause = 'from clause';
  /** How errors name the place, if not by its clause. */
  placeName: string | null = null;
  /** False for a statement's own scope, whose 'field list' holds assignments or values. */
  readonly isSelect: boolean;
  insideAggregate = false;
  insideWindowCall = false;
  /** Columns are NULL in the row that aggregates give for no input, and in the totals of a ROLLUP. */
  mayLackColumns = false;
  readonly items: SelectItem[] = [];
  /** While the select list is being resolved: the aliases, in lower case, of the items that are still to come. */
  laterAliases: readonly string[] = [];
  /** The GROUP BY keys that are plain columns, which HAVING may name. */
  readonly groupColumns: ScopeColumn[] = [];
  readonly aggregates: Aggregate[] = [];
  namedWindows: readonly ast.NamedWindow[] = [];
  readonly windows: Window[] = [];
  /** Under ON DUPLICATE KEY UPDATE: the columns that VALUES() can name, and what it gives, by the column's slot. */
  inserted: { readonly names: Namespace; readonly values: ReadonlyMap<number, Expression> } | null = null;

  constructor(environment: Environment, outer: Scope | null, isSelect: boolean) {
    this.environment = environment;
    this.resolution = environment.resolution;
    this.session = environment.resolution.session;
    this.outer = outer;
    this.isSelect = isSelect;
    this.firstSlot = this.resolution.row.length;
  }

  get allowsAggregates(): boolean {
    const { clause } = this;
    const isAfterGrouping =
      clause !== 'from clause' && clause !== 'on clause' && clause !== 'where clause' && clause !== 'group statement';
    return this.isSelect && isAfterGrouping;
  }

  /** Runs `resolve` with other names in sight, as for an ON clause. */
  within<T>(names: Namespace, clause: Clause, resolve: () => T): T {
    const { names: outerNames, clause: outerClause } = this;
    this.names = names;
    this.clause = clause;
    const result = resolve();
    this.names = outerNames;
    this.clause = outerClause;
    return result;
  }
}
