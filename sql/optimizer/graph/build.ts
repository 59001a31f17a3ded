/** Turns a block into a join graph: flattens its joins, and brings in the subqueries that can be joined. */

import type { Expression, Subquery } from '../../resolver/expression.ts';
import { MAX_JOINED_TABLES } from '../../resolver/from.ts';
import type { QueryBlock, Relation, Source } from '../../resolver/query.ts';
import { sourceExpressions } from '../../resolver/references.ts';
import { conjunctsOf, isIn, isVolatileExpression, sourcesOf } from '../../resolver/walk.ts';
import type { Planning } from '../planning.ts';
import { isKeyFor } from '../range/key-value.ts';
import { TableProfile } from '../statistics/table-profile.ts';
import { withoutRedundancy } from '../subquery-rewrites.ts';
import { GeneratedColumns } from './generated-columns.ts';
import {
  ALL_TABLES,
  argumentsOf,
  type Condition,
  FIRST_TABLE,
  isWithin,
  JoinGraph,
  type JoinTable,
  type Nest,
  NO_TABLES,
  newNest,
  operatorOf,
  overlaps,
  type TableSet,
  VOLATILE,
} from './join-graph.ts';
import { rejectsNulls } from './null-rejection.ts';

export function buildGraph(block: QueryBlock, planning: Planning): JoinGraph {
  const builder = new GraphBuilder(block, planning);
  builder.addBlock(block, builder.graph.top);
  builder.simplify(builder.graph.top);
  return builder.graph;
}

/** Whether the block's rows are simply those of its FROM and WHERE, as far as IN and EXISTS can tell. */
export function isPlainBlock(block: QueryBlock): boolean {
  return (
    block.from !== null &&
    block.groupBy.length === 0 &&
    block.aggregates.length === 0 &&
    block.rollup === null &&
    block.having === null &&
    block.windows.length === 0 &&
    block.precomputed.length === 0 &&
    block.limit === null &&
    !block.select.some(isVolatileExpression)
  );
}

class GraphBuilder {
  readonly graph: JoinGraph;
  private readonly planning: Planning;

  constructor(block: QueryBlock, planning: Planning) {
    this.graph = new JoinGraph(block);
    this.planning = planning;
  }

  addBlock(block: QueryBlock, nest: Nest): void {
    this.planning.hints.adopt(block);
    if (block.from !== null) this.addRelation(block.from, nest, block);
    this.addConditions(block.where, nest);
  }

  simplify(nest: Nest): void {
    this.convertOuterJoins(nest);
    this.joinSubqueries(nest);
    for (const member of [...nest.members]) {
      if (member.kind === 'table') continue;
      this.simplify(member);
      if (member.kind === 'semi') this.pullOut(member, nest);
    }
  }

  private addRelation(relation: Relation, nest: Nest, block: QueryBlock): TableSet {
    if (relation.kind === 'filtered') {
      const tables = this.addRelation(relation.input, nest, block);
      this.addConditions(relation.condition, nest);
      return tables;
    }
    if (relation.kind !== 'join') return this.addSource(relation, nest, block);
    const left = this.addRelation(relation.left, nest, block);
    const home = relation.type === 'left' ? this.addNest('left', block, nest, left) : nest;
    const right = this.addRelation(relation.right, home, block);
    this.addConditions(relation.condition, home);
    if (relation.type === 'straight') {
      for (const table of this.graph.tables) if (overlaps(table.bit, right)) table.requires |= left;
    }
    return left | right;
  }

  private addNest(kind: Nest['kind'], block: QueryBlock, parent: Nest, follows: TableSet): Nest {
    const nest = newNest(kind, block, parent, follows);
    parent.members.push(nest);
    return nest;
  }

  private addSource(source: Source, nest: Nest, block: QueryBlock): TableSet {
    const { graph, planning } = this;
    const changed = this.changesRows(block) && source.kind === 'table' && source.lock?.mode === 'exclusive';
    const reads = sourceExpressions(source).reduce((tables, each) => tables | graph.tablesOf(each), NO_TABLES);
    const table: JoinTable = {
      kind: 'table',
      bit: FIRST_TABLE << BigInt(graph.tables.length),
      source,
      block,
      profile: source.kind === 'table' ? new TableProfile(source, block, changed, planning) : null,
      changed,
      nest,
      derived: null,
      reads,
      requires: reads & ALL_TABLES,
      requiresAnyway: NO_TABLES,
      generated:
        source.kind === 'table' && source.table.definition.columns.some(({ generated }) => generated)
          ? new GeneratedColumns(source, planning)
          : null,
      keyUses: [],
      compared: new Set(),
    };
    graph.add(table);
    return table.bit;
  }

  private changesRows(block: QueryBlock): boolean {
    const { statement } = this.planning.purpose;
    return block === this.planning.statement && (statement === 'update' || statement === 'delete');
  }

  private addConditions(condition: Expression | null, nest: Nest): void {
    for (const term of conjunctsOf(condition)) {
      const [left, right] = argumentsOf(term);
      if (operatorOf(term) === '=' && left.kind === 'row' && right.kind === 'row') {
        for (const [at, item] of left.items.entries())
          this.addConditions(this.planning.call('=', item, right.items[at]), nest);
      } else if (operatorOf(term) === 'in' && argumentsOf(term).length === 2) {
        this.addConditions(this.planning.call('=', left, right), nest);
      } else nest.conditions.push(this.graph.condition(term));
    }
  }

  private convertOuterJoins(nest: Nest): void {
    const isInner = (member: JoinTable | Nest): member is Nest =>
      member.kind === 'left' &&
      nest.conditions.some(
        ({ expression, tables }) =>
          overlaps(tables, member.tables) && rejectsNulls(member.tables, expression, this.graph),
      );
    for (let member = nest.members.find(isInner); member !== undefined; member = nest.members.find(isInner)) {
      dissolve(member, nest);
    }
  }

  /** IN and EXISTS become semi-joins, and NOT EXISTS an anti-join. Within a semi-join, another needs no nest of its own. */
  private joinSubqueries(nest: Nest): void {
    for (let at = 0; at < nest.conditions.length; at++) {
      const { expression } = nest.conditions[at];
      const negated = operatorOf(expression) === 'not';
      const subquery = negated ? argumentsOf(expression)[0] : expression;
      if (subquery.kind !== 'subquery') continue;
      const block = withoutRedundancy(subquery);
      if (block.kind !== 'block' || !this.canJoin(subquery, block, negated)) continue;
      nest.conditions.splice(at--, 1);
      const merges = nest.kind === 'semi' && !negated;
      const home = merges ? nest : this.addNest(negated ? 'anti' : 'semi', block, nest, NO_TABLES);
      this.addBlock(block, home);
      for (const [position, operand] of (subquery.quantified?.operands ?? []).entries()) {
        this.addConditions(this.planning.call('=', operand, block.select[position]), home);
      }
      if (merges) this.convertOuterJoins(nest);
    }
  }

  private canJoin({ form, quantified }: Subquery, block: QueryBlock, negated: boolean): boolean {
    const { hints, switches } = this.planning;
    const outer = this.graph.block;
    const isSteadyIn = quantified !== null && isIn(quantified) && !quantified.operands.some(isVolatileExpression);
    // An EXISTS that is not correlated is a constant, and NOT IN must see the subquery's NULLs.
    if (form === 'exists' ? block.outerReferences.length === 0 : !isSteadyIn || negated) return false;
    if (!isPlainBlock(block) || outer.from === null) return false;
    if (block.straightJoin || outer.straightJoin) return false;
    if (this.changesRows(outer) && (outer.limit !== null || outer.orderBy.length > 0)) return false;
    if (this.graph.tables.length + sourcesOf(block.from).length > MAX_JOINED_TABLES) return false;
    hints.adopt(block);
    if (hints.ofBlock('subquery', block) || hints.ofBlock('no_semijoin', block)?.args.length === 0) return false;
    return switches.semijoin || hints.ofBlock('semijoin', block) !== undefined;
  }

  /** A table that is found by a unique key from outside adds no duplicates, so it needs no semi-join. */
  private pullOut(nest: Nest, parent: Nest): void {
    if (nest.members.every((member) => member.kind === 'table')) {
      const isDetermined = (member: JoinTable | Nest): member is JoinTable =>
        member.kind === 'table' && !overlaps(member.requires, nest.tables) && this.hasUniqueMatch(member, nest);
      for (let table = nest.members.find(isDetermined); table !== undefined; table = nest.members.find(isDetermined)) {
        nest.members.splice(nest.members.indexOf(table), 1);
        nest.tables &= ~table.bit;
        parent.members.splice(parent.members.indexOf(nest), 0, table);
        table.nest = parent;
      }
    }
    if (nest.tables === NO_TABLES || parent.kind === 'semi') {
      dissolve(nest, parent);
      return;
    }
    const stays = ({ tables }: Condition): boolean => overlaps(tables, nest.tables | VOLATILE);
    parent.conditions = parent.conditions.concat(nest.conditions.filter((condition) => !stays(condition)));
    nest.conditions = nest.conditions.filter(stays);
  }

  private hasUniqueMatch(table: JoinTable, nest: Nest): boolean {
    const outside = ~(nest.tables | VOLATILE);
    const bound = new Set<number>();
    for (const { expression } of nest.conditions) {
      if (operatorOf(expression) !== '=') continue;
      const [left, right] = argumentsOf(expression);
      for (const [column, value] of [
        [left, right],
        [right, left],
      ]) {
        if (column.kind !== 'column' || column.source !== table.source) continue;
        if (isWithin(this.graph.tablesOf(value), outside) && isKeyFor(column, value, '=')) bound.add(column.column);
      }
    }
    return (table.profile?.indexes ?? []).some(
      ({ index, parts }) => index.unique && parts.every(({ column }) => bound.has(column)),
    );
  }
}

/** Makes a nest's members and conditions its parent's. */
function dissolve(nest: Nest, parent: Nest): void {
  parent.members.splice(parent.members.indexOf(nest), 1, ...nest.members);
  for (const member of nest.members) {
    if (member.kind === 'table') member.nest = parent;
    else member.parent = parent;
  }
  parent.conditions = parent.conditions.concat(nest.conditions);
}
