/** All that is worked out about a block once, whatever the values of its parameters, and the reading of its const tables. */
import type { Task } from '../../../core/fiber.ts';
import type { Expression } from '../../resolver/expression.ts';
import { columnsToRead, constantLookup } from '../assembly/table-access.ts';
import { settleDependencies } from '../graph/dependencies.ts';
import { equalityIn, gatherEqualities } from '../graph/equalities.ts';
import { isWithin, type JoinGraph, type JoinTable, nestsWithin } from '../graph/join-graph.ts';
import { findKeyUses } from '../graph/key-uses.ts';
import type { Planning } from '../planning.ts';
import { truthOf } from '../range/intervals.ts';
import { type Restriction, RestrictionFinder } from '../range/restriction.ts';
import { lookupThrough } from './access-path.ts';
import { type WantedOrder, wantedOrder } from './ordering.ts';
import { type LookupAccess, type Step, soleStep } from './step.ts';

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
  /** The unique lookup of a block's only table, which is left to execution so that the plan fits any key. */
  readonly pointLookup: Step | null;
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
  const defers = tables.length === 1 && (changesOneTable || !(planning.purpose.explains || planning.traces));
  const constants: Step[] = [];
  let impossible: string | null = null;
  if (
    !defers &&
    graph.top.conditions.some(
      ({ expression, tables }) => isWithin(tables, graph.constants) && !truthOf(expression, planning),
    )
  ) {
    impossible = 'Impossible WHERE';
  }
  let step = impossible === null ? nextConstant(graph) : null;
  for (; step !== null && !defers; step = nextConstant(graph)) {
    const read = constantLookup(step, columnsToRead(step.table), planning);
    if (!(yield* planning.readsRow(read))) {
      impossible = 'no matching row in const table';
      break;
    }
    graph.constants |= step.table.bit;
    constants.push(step);
  }
  const pointLookup = defers ? step : null;

  const restrictions = new Map<JoinTable, Restriction | null>();
  for (const table of pointLookup === null ? tables : []) {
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
    pointLookup,
    changesOneTable,
    wanted: wantedOrder(graph),
  };
}

/** A table with a unique key whose every part equals a constant. */
function nextConstant(graph: JoinGraph): Step | null {
  for (const table of graph.tables) {
    if (table.nest !== graph.top || isWithin(table.bit, graph.constants)) continue;
    for (const index of table.profile?.indexes ?? []) {
      const access: LookupAccess | null = index.index.unique
        ? lookupThrough(table, index, graph.constants, null)
        : null;
      if (access?.unique) return soleStep(table, access, 1, 0, 0);
    }
  }
  return null;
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
