/** All that is worked out about a block once, whatever the values of its parameters, and the reading of its const tables. */
import type { Task } from '../../../core/fiber.ts';
import type { Expression } from '../../resolver/expression.ts';
import { columnsToRead, constantLookup } from '../assembly/table-access.ts';
import { settleDependencies } from '../graph/dependencies.ts';
import { equalityIn, gatherEqualities } from '../graph/equalities.ts';
import {
  type Condition,
  isWithin,
  type JoinGraph,
  type JoinTable,
  NO_TABLES,
  nestsWithin,
  type TableSet,
} from '../graph/join-graph.ts';
import { findKeyUses } from '../graph/key-uses.ts';
import type { Planning } from '../planning.ts';
import { truthOf } from '../range/intervals.ts';
import { type Restriction, RestrictionFinder } from '../range/restriction.ts';
import type { QueryReport } from '../report.ts';
import { lookupThrough } from './access-path.ts';
import { type Step, soleStep, TABLE_SCAN } from './step.ts';
import { type WantedOrder, wantedOrder } from './wanted-order.ts';

export interface Analysis {
  readonly graph: JoinGraph;
  /** The const tables, whose rows are in their slots. */
  readonly constants: readonly Step[];
  /** Why there can be no rows, if that is known already. */
  readonly impossible: string | null;
  /** The conditions that need no table but the const ones. The plan leaves them out. */
  readonly constantConditions: readonly Expression[];
  /** For each table that is not const. */
  readonly restrictions: ReadonlyMap<JoinTable, Restriction | null>;
  /** Unique lookups that find every table. They are left to execution, so that the plan fits any key. */
  readonly pointLookups: readonly Step[] | null;
  /** Whether it is an UPDATE or DELETE of one table, which MySQL plans with ranges alone. */
  readonly changesOneTable: boolean;
  readonly wanted: WantedOrder | null;
}

export function* analyse(graph: JoinGraph, planning: Planning): Task<Analysis> {
  const nests = nestsWithin(graph.top);
  for (const nest of nests) gatherEqualities(nest, graph);
  for (const nest of nests) findKeyUses(nest, graph);
  settleDependencies(graph, planning);

  const { tables } = graph;
  const changesOneTable = tables.length === 1 && tables[0].changed;
  const pointLookups = changesOneTable || mayDefer(graph, planning) ? lookupChain(graph) : null;
  const constants: Step[] = [];
  const impossible = pointLookups === null ? yield* readConstantTables(graph, constants, planning) : null;

  const restrictions = new Map<JoinTable, Restriction | null>();
  for (const table of pointLookups === null ? tables : []) {
    if (isWithin(table.bit, graph.constants)) continue;
    restrictions.set(table, new RestrictionFinder(table, graph, planning.switches.row_ranges).ofTable());
  }
  const constantConditions = constantConditionsOf(graph, planning);
  return {
    graph,
    constants,
    impossible,
    constantConditions,
    restrictions,
    pointLookups,
    changesOneTable,
    wanted: wantedOrder(graph),
  };
}

/** Not where it would show: in EXPLAIN, or in a join's locks, since MySQL reads all const rows before it tests any. */
function mayDefer({ tables }: JoinGraph, { purpose, traces, context }: Planning): boolean {
  const isLocked = ({ source }: JoinTable): boolean => source.kind === 'table' && context.lockFor(source) !== null;
  return !purpose.explains && !traces && (tables.length === 1 || !tables.some(isLocked));
}

function uniqueLookup(table: JoinTable, known: TableSet): Step | null {
  for (const index of table.profile?.indexes ?? []) {
    const access = index.index.unique ? lookupThrough(table, index, known, null) : null;
    if (access?.unique) return soleStep(table, access, 1, 0, 0);
  }
  return null;
}

/** Null unless each table can be found by a unique key from constants and the tables before it. */
function lookupChain({ tables, top }: JoinGraph): Step[] | null {
  const steps: Step[] = [];
  let placed = NO_TABLES;
  for (let found = -1; found < steps.length; ) {
    found = steps.length;
    for (const table of tables) {
      const { nest, bit, requires } = table;
      const isAlone = nest.kind === 'left' && nest.parent === top && nest.tables === bit && isWithin(requires, placed);
      const step = (nest === top || isAlone) && !isWithin(bit, placed) ? uniqueLookup(table, placed) : null;
      if (step === null) continue;
      steps.push(step);
      placed |= bit;
    }
  }
  return placed === top.tables ? steps : null;
}

/** Adds the tables that it reads to `read`. Returns why the block can have no rows, if it finds that. */
function* readConstantTables(graph: JoinGraph, read: Step[], planning: Planning): Task<string | null> {
  const isFalse = ({ expression, tables }: Condition): boolean =>
    tables === NO_TABLES && !truthOf(expression, planning);
  for (let step = nextConstant(graph, planning); step !== null; step = nextConstant(graph, planning)) {
    if (read.length === 0 && graph.top.conditions.some(isFalse)) return 'Impossible WHERE';
    if (!(yield* planning.readsRow(constantLookup(step, columnsToRead(step.table), planning))))
      return 'no matching row in const table';
    graph.constants |= step.table.bit;
    read.push(step);
  }
  return null;
}

/** A table with a unique key whose every part equals a constant, or one that has a single row anyway. */
function nextConstant(graph: JoinGraph, planning: Planning): Step | null {
  for (const table of graph.tables) {
    if (table.nest !== graph.top || isWithin(table.bit, graph.constants)) continue;
    const { derived } = table;
    const isSystem = derived !== null && hasOneRow(derived) && planning.canRun(derived);
    const step = isSystem ? soleStep(table, TABLE_SCAN, 1, 0, 0) : uniqueLookup(table, graph.constants);
    if (step !== null) return step;
  }
  return null;
}

/** Whether a derived table has exactly one row, the same for the whole execution. */
function hasOneRow({ query }: QueryReport): boolean {
  if (query.kind !== 'block' || query.outerReferences.length > 0 || query.having !== null || query.limit !== null)
    return false;
  return query.groupBy.length === 0 && (query.aggregates.length > 0 || (query.from === null && query.where === null));
}

function constantConditionsOf(graph: JoinGraph, planning: Planning): Expression[] {
  const { conditions, classes } = graph.top;
  const found = conditions
    .filter(({ tables }) => isWithin(tables, graph.constants))
    .map(({ expression }) => expression);
  for (const equal of classes) {
    const members = equal.columns.filter((column) => graph.isConstant(column));
    const anchor = equal.constant ?? members[0];
    for (const member of members) if (member !== anchor) found.push(equalityIn(equal, member, anchor, planning));
  }
  return found;
}
