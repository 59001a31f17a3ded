/**
 * What a nest's conditions say about one table's columns, with everything else left out. It is worked out once, and
 * holds expressions, not values, so that a plan used again only has to evaluate them.
 */
import type { ColumnReference, Expression } from '../../resolver/expression.ts';
import { classOf } from '../graph/equalities.ts';
import {
  argumentsOf,
  columnOf,
  isWithin,
  type JoinGraph,
  type JoinTable,
  operatorOf,
  type TableSet,
} from '../graph/join-graph.ts';
import { isKeyFor } from './key-value.ts';

export type Comparison = '=' | '<=>' | '<>' | '<' | '<=' | '>' | '>=';

export type ColumnRestriction = { readonly column: ColumnReference } & (
  | { readonly kind: 'compare'; readonly operator: Comparison; readonly value: Expression }
  | { readonly kind: 'list'; readonly negated: boolean; readonly values: readonly Expression[] }
  | { readonly kind: 'null'; readonly negated: boolean }
  | { readonly kind: 'like'; readonly pattern: Expression; readonly escape: Expression | null }
);

/** A restriction is true of every row that satisfies the conditions. Where nothing is known, there is none: null. */
export type Restriction =
  | ColumnRestriction
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Restriction[] }
  | { readonly kind: 'constant'; readonly condition: Expression; readonly negated: boolean };

const MIRRORED = new Map<string, Comparison>([
  ['=', '='],
  ['<=>', '<=>'],
  ['<>', '<>'],
  ['<', '>'],
  ['<=', '>='],
  ['>', '<'],
  ['>=', '<='],
]);
const NEGATED = new Map<string, Comparison>([
  ['=', '<>'],
  ['<>', '='],
  ['<', '>='],
  ['<=', '>'],
  ['>', '<='],
  ['>=', '<'],
]);

export function allOf(parts: readonly (Restriction | null)[]): Restriction | null {
  const known = parts.flatMap((part) => (part?.kind === 'all' ? part.parts : (part ?? [])));
  return known.length <= 1 ? (known[0] ?? null) : { kind: 'all', parts: known };
}

function anyOf(parts: readonly (Restriction | null)[]): Restriction | null {
  if (parts.includes(null)) return null;
  const known = parts.flatMap((part) => (part?.kind === 'any' ? part.parts : (part ?? [])));
  return known.length === 1 ? known[0] : { kind: 'any', parts: known };
}

/** `a = 1 OR a = 2` as `a IN (1, 2)`, or null for alternatives of any other form. */
export function asList(alternatives: readonly Restriction[]): ColumnRestriction | null {
  const [first] = alternatives;
  if (first?.kind !== 'compare') return null;
  const values: Expression[] = [];
  for (const each of alternatives) {
    if (each.kind !== 'compare' || each.operator !== '=' || each.column.slot !== first.column.slot) return null;
    values.push(each.value);
  }
  return { kind: 'list', column: first.column, negated: false, values };
}

/** The columns that a restriction mentions. */
export function restrictedColumns(restriction: Restriction | null, found = new Set<number>()): Set<number> {
  if (restriction === null || restriction.kind === 'constant') return found;
  if ('column' in restriction) return found.add(restriction.column.column);
  for (const part of restriction.parts) restrictedColumns(part, found);
  return found;
}

export class RestrictionFinder {
  private readonly table: JoinTable;
  private readonly graph: JoinGraph;
  private readonly rowRanges: boolean;
  /** The tables whose rows will be in their slots when the restriction is evaluated. */
  private readonly known: TableSet;

  constructor(table: JoinTable, graph: JoinGraph, rowRanges: boolean, known = graph.constants) {
    this.known = known;
    this.table = table;
    this.graph = graph;
    this.rowRanges = rowRanges;
  }

  ofTable(): Restriction | null {
    const { table } = this;
    const parts = table.nest.conditions.map(({ expression }) => this.of(expression, false));
    for (const { column, value, enforces } of table.keyUses) {
      if (enforces !== null && 'columns' in enforces && this.isKnown(value)) {
        parts.push({ kind: 'compare', column: columnOf(table.source, column), operator: '=', value });
      }
    }
    return allOf(parts);
  }

  /** With `negated`, the rows for which the condition is false. */
  of(condition: Expression, negated: boolean): Restriction | null {
    const operator = operatorOf(condition);
    const args = argumentsOf(condition);
    const [both, either] = negated ? [anyOf, allOf] : [allOf, anyOf];
    if (operator === 'not') return this.of(args[0], !negated);
    if (operator === 'and') return both(args.map((term) => this.of(term, negated)));
    if (operator === 'or') return either(args.map((term) => this.of(term, negated)));
    if (this.isKnown(condition)) return { kind: 'constant', condition, negated };
    switch (operator) {
      case 'between':
        if (!comparesAlike(args)) return null;
        return both([this.compare(args[0], '>=', args[1], negated), this.compare(args[0], '<=', args[2], negated)]);
      case 'in':
        return this.list(args[0], args.slice(1), negated);
      case 'isnull':
      case 'isnotnull': {
        const column = this.own(args[0]);
        return column && { kind: 'null', column, negated: negated === (operator === 'isnull') };
      }
      case 'like':
        return negated ? null : this.like(args[0], args[1], args[2] ?? null);
      default:
        return MIRRORED.has(operator) ? this.compare(args[0], operator as Comparison, args[1], negated) : null;
    }
  }

  private isKnown(expression: Expression): boolean {
    return isWithin(this.graph.tablesOf(expression), this.known);
  }

  /** The table's column that the expression is, or is known to equal. */
  private own(written: Expression): ColumnReference | null {
    const expression = this.graph.asColumn(written);
    if (expression.kind !== 'column') return null;
    const { source, nest } = this.table;
    if (expression.source === source) return expression;
    return classOf(nest, expression.slot)?.columns.find((member) => member.source === source) ?? null;
  }

  private compare(left: Expression, written: Comparison, right: Expression, negated: boolean): Restriction | null {
    const operator = negated ? NEGATED.get(written) : written;
    if (operator === undefined) return null;
    if (left.kind === 'row' && right.kind === 'row') return this.compareRows(left.items, operator, right.items);
    const mirrored = this.isKnown(left);
    const column = this.own(mirrored ? right : left);
    const value = mirrored ? left : right;
    if (column === null || !this.isKnown(value)) return null;
    if (!isKeyFor(column, value, operator === '=' || operator === '<=>' ? '=' : '<')) return null;
    return { kind: 'compare', column, operator: (mirrored && MIRRORED.get(operator)) || operator, value };
  }

  /** `(a, b) >= (1, 2)` is `a > 1 OR (a = 1 AND b >= 2)`. */
  private compareRows(
    left: readonly Expression[],
    operator: Comparison,
    right: readonly Expression[],
  ): Restriction | null {
    const pair = (at: number, each: Comparison): Restriction | null => this.compare(left[at], each, right[at], false);
    if (operator === '=' || operator === '<=>') return allOf(left.map((_, at) => pair(at, operator)));
    if (!this.rowRanges || operator === '<>') return null;
    const strict = operator[0] === '<' ? '<' : '>';
    let rest = pair(left.length - 1, operator);
    for (let at = left.length - 2; at >= 0; at--) rest = anyOf([pair(at, strict), allOf([pair(at, '='), rest])]);
    return rest;
  }

  private list(tested: Expression, values: readonly Expression[], negated: boolean): Restriction | null {
    if (tested.kind === 'row')
      return negated ? null : anyOf(values.map((value) => this.compare(tested, '=', value, false)));
    const column = this.own(tested);
    const isKey = (value: Expression): boolean => this.isKnown(value) && isKeyFor(tested, value, negated ? '<' : '=');
    return column !== null && values.every(isKey) ? { kind: 'list', column, negated, values } : null;
  }

  private like(tested: Expression, pattern: Expression, escapeCharacter: Expression | null): Restriction | null {
    const column = this.own(tested);
    if (column?.type.kind !== 'string' || pattern.type.kind !== 'string' || !isKeyFor(column, pattern, '<'))
      return null;
    const isConstant = this.isKnown(pattern) && (escapeCharacter === null || this.isKnown(escapeCharacter));
    return isConstant ? { kind: 'like', column, pattern, escape: escapeCharacter } : null;
  }
}

/** BETWEEN compares all three in one type, which for a mix of text and numbers is not that of each pair. */
function comparesAlike(args: readonly Expression[]): boolean {
  const isText = ({ type }: Expression): boolean => type.kind === 'string' || type.kind === 'null';
  return !args.some(({ kind, type }) => kind === 'column' && type.kind === 'string') || args.every(isText);
}
