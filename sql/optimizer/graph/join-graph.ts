/**
 * A block's FROM and WHERE in the form that the search needs. Inner joins are flattened away. What cannot be reordered
 * freely stays a nest, whose tables are joined one after another:
 *
 *   a JOIN b LEFT JOIN (c JOIN d) ON … WHERE a.x IN (SELECT … FROM e)     top { a, b, left { c, d }, semi { e } }
 */
import type { ColumnReference, Expression } from '../../resolver/expression.ts';
import type { QueryBlock, Source } from '../../resolver/query.ts';
import { operandsOf } from '../../resolver/walk.ts';
import type { QueryReport } from '../report.ts';
import type { TableProfile } from '../statistics/table-profile.ts';
import type { GeneratedColumns } from './generated-columns.ts';
import { mustRunEachTime } from './volatility.ts';

/** A bit for each table, above three for whatever else an expression may depend on. */
export type TableSet = bigint;

export const NO_TABLES = 0n;
/** An enclosing query's row. */
export const OUTER = 1n;
/** A subquery, or another part that may have to wait. */
export const WAITS = 2n;
/** RAND() and its like: it must be evaluated once for each joined row. */
export const VOLATILE = 4n;
export const FIRST_TABLE = 8n;
export const ALL_TABLES = -FIRST_TABLE;

export const overlaps = (left: TableSet, right: TableSet): boolean => (left & right) !== NO_TABLES;
export const isWithin = (part: TableSet, whole: TableSet): boolean => (part & whole) === part;

export interface Condition {
  readonly expression: Expression;
  readonly tables: TableSet;
}

/** Columns that the conditions of a nest make equal, and the constant that they all equal, if any. */
export interface EqualityClass {
  readonly columns: ColumnReference[];
  constant: Expression | null;
  /** The equalities as written, which the class replaces. */
  readonly origins: Expression[];
}

/** An equality through which a table's rows can be looked up, once `needs` has been read. */
export interface KeyUse {
  readonly column: number;
  readonly value: Expression;
  readonly needs: TableSet;
  readonly nulls: 'never' | 'equal' | 'always';
  /** What a lookup through it makes needless to test. */
  readonly enforces: Condition | EqualityClass | null;
}

export interface JoinTable {
  readonly kind: 'table';
  readonly bit: TableSet;
  readonly source: Source;
  /** The block whose FROM names it: a subquery, for the tables of a semi-join. */
  readonly block: QueryBlock;
  /** Null unless it is a stored table. */
  readonly profile: TableProfile | null;
  /** Whether the statement changes its rows. */
  readonly changed: boolean;
  nest: Nest;
  derived: QueryReport | null;
  /** What its own definition reads: LATERAL and JSON_TABLE. */
  reads: TableSet;
  /** The tables that must come before it. */
  requires: TableSet;
  /** The same without what hints add. */
  requiresAnyway: TableSet;
  /** Null unless it has generated columns. */
  readonly generated: GeneratedColumns | null;
  readonly keyUses: KeyUse[];
  /** The columns that some condition compares in a way that an index could serve. */
  readonly compared: Set<number>;
}

export interface Nest {
  readonly kind: 'top' | 'left' | 'semi' | 'anti';
  readonly block: QueryBlock;
  parent: Nest | null;
  members: (JoinTable | Nest)[];
  tables: TableSet;
  /** WHERE for the top, and ON for the others. */
  conditions: Condition[];
  classes: EqualityClass[];
  /** The tables to its left as written. */
  readonly follows: TableSet;
  /** The tables outside it that its conditions read. */
  joinsWith: TableSet;
}

export function newNest(kind: Nest['kind'], block: QueryBlock, parent: Nest | null, follows: TableSet): Nest {
  return {
    kind,
    block,
    parent,
    members: [],
    tables: NO_TABLES,
    conditions: [],
    classes: [],
    follows,
    joinsWith: NO_TABLES,
  };
}

export class JoinGraph {
  readonly block: QueryBlock;
  readonly top: Nest;
  readonly tables: JoinTable[] = [];
  /** The tables that have been read while planning. Their columns count as constants. */
  constants = NO_TABLES;
  private readonly bySource = new Map<Source, JoinTable>();

  constructor(block: QueryBlock) {
    this.block = block;
    this.top = newNest('top', block, null, NO_TABLES);
  }

  add(table: JoinTable): void {
    this.tables.push(table);
    this.bySource.set(table.source, table);
    table.nest.members.push(table);
    for (let nest: Nest | null = table.nest; nest !== null; nest = nest.parent) nest.tables |= table.bit;
  }

  /** The table of a plain column of this block. */
  tableOf(expression: Expression): JoinTable | undefined {
    return expression.kind === 'column' ? this.bySource.get(expression.source) : undefined;
  }

  /** The generated column that stores the expression, or else the expression itself. */
  asColumn(expression: Expression): Expression {
    if (expression.kind !== 'call') return expression;
    for (const { generated, nest } of this.tables) {
      // An outer join's NULL row makes the column NULL, though perhaps not the expression.
      const column = nest === this.top ? generated?.columnFor(expression) : undefined;
      if (column !== undefined) return column;
    }
    return expression;
  }

  tablesOf(expression: Expression): TableSet {
    let tables = NO_TABLES;
    switch (expression.kind) {
      case 'constant':
      case 'parameter':
        return NO_TABLES;
      case 'column':
        return this.bySource.get(expression.source)?.bit ?? OUTER;
      case 'subquery':
        tables = mustRunEachTime(expression.query) ? WAITS | VOLATILE : WAITS;
        break;
      case 'call':
        if (expression.definition.waits) tables = WAITS;
        if (expression.definition.volatility === 'row') tables |= VOLATILE;
        break;
      case 'row':
        break;
      default:
        return OUTER;
    }
    for (const operand of operandsOf(expression)) {
      if (operand.kind !== 'constant' && operand.kind !== 'parameter') tables |= this.tablesOf(operand);
    }
    return tables;
  }

  condition(expression: Expression): Condition {
    return { expression, tables: this.tablesOf(expression) };
  }

  /** Whether its value can be had while planning. */
  isConstant(expression: Expression): boolean {
    return isWithin(this.tablesOf(expression), this.constants);
  }

  /** What is at hand before any table is read. */
  get known(): TableSet {
    return this.constants | OUTER | WAITS;
  }
}

/** The nest and those within it, outermost first. */
export function nestsWithin(nest: Nest): Nest[] {
  return [nest, ...nest.members.flatMap((member) => (member.kind === 'table' ? [] : nestsWithin(member)))];
}

export const operatorOf = (expression: Expression): string =>
  expression.kind === 'call' ? expression.definition.name : '';

const NO_ARGUMENTS: readonly Expression[] = [];

export const argumentsOf = (expression: Expression): readonly Expression[] =>
  expression.kind === 'call' ? expression.args : NO_ARGUMENTS;

export function columnOf(source: Source, column: number): ColumnReference {
  const { type, nullable, coercibility } = source.columns[column];
  return { kind: 'column', type, nullable, coercibility, source, column, slot: source.firstSlot + column };
}
