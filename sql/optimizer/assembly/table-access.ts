/** Makes the plan node for one table's access. */
import { present } from '../../../core/assert.ts';
import { BIGINT_UNSIGNED } from '../../../core/types/types.ts';
import type { Index } from '../../../engine/handler.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { SortKey, TableSource } from '../../resolver/query.ts';
import { columnOf, type JoinTable } from '../graph/join-graph.ts';
import type { TableRead } from '../join-plan.ts';
import type { Estimated, PlanNode } from '../plan.ts';
import type { Planning } from '../planning.ts';
import type { ExtremesAccess, MergeAccess, Step } from '../search/step.ts';
import { holdsColumn, type TableProfile } from '../statistics/table-profile.ts';

/** The columns of the clustered key. The hidden row id counts as the column after the last. */
export function identityColumns({ table, columns }: TableSource): number[] {
  return table.hasRowId ? [columns.length] : table.indexes[0].parts.map(({ column }) => column);
}

/** The clustered key, in its order. */
export function identityKeys(source: TableSource): SortKey[] {
  const { table, columns, firstSlot } = source;
  if (!table.hasRowId)
    return table.indexes[0].parts.map(({ column, descending }) => ({
      expression: columnOf(source, column),
      descending,
    }));
  const slot = firstSlot + columns.length;
  return [
    {
      expression: { kind: 'slot', name: 'rowid', slot, type: BIGINT_UNSIGNED, nullable: true, coercibility: 5 },
      descending: false,
    },
  ];
}

export function columnsToRead({ source, changed }: JoinTable, identified = false): number[] {
  const identity = source.kind === 'table' && (changed || identified) ? identityColumns(source) : [];
  return [...new Set([...source.used, ...identity])].sort((left, right) => left - right);
}

export const filtered = (input: PlanNode, condition: Expression | null, estimate: Estimated = input): PlanNode =>
  condition === null ? input : { kind: 'filter', input, condition, rows: estimate.rows, cost: estimate.cost };

export interface AccessOptions {
  readonly columns: readonly number[];
  readonly backward: boolean;
  readonly indexCondition: Expression | null;
  readonly wouldMatch: Expression | null;
  /** All the table's conditions, which each probe for MIN or MAX tests for itself. */
  readonly condition: Expression | null;
}

const PLAIN = { backward: false, indexCondition: null, wouldMatch: null, condition: null };

function readOf({ source }: TableProfile, index: Index, options: AccessOptions): TableRead {
  const { columns, backward, indexCondition, wouldMatch } = options;
  const covering =
    !index.clustered && columns.every((column) => column === source.columns.length || holdsColumn(index, column));
  return { source, index, columns, backward, covering, indexCondition, wouldMatch };
}

/** Reads a const table. A hypothetical index cannot be read, so the table is searched for the row that it would give. */
export function constantLookup(step: Step, columns: readonly number[], planning: Planning): PlanNode {
  const { access, table } = step;
  const profile = present(table.profile, 'a stored table');
  const options = { ...PLAIN, columns };
  if (access.kind !== 'lookup' || profile.table.indexes.some((index) => index === access.index?.index)) {
    return storedAccess(step, profile, options, planning);
  }
  const scan: PlanNode = {
    kind: 'scan',
    read: readOf(profile, profile.clustered.index, options),
    ordered: false,
    rows: 1,
    cost: 0,
  };
  return filtered(
    scan,
    planning.allOf(access.uses.map(({ column, value }) => planning.call('=', columnOf(table.source, column), value))),
  );
}

export function storedAccess(step: Step, profile: TableProfile, options: AccessOptions, planning: Planning): PlanNode {
  const { access, fetched: rows } = step;
  const cost = (step.readCost + step.evaluationCost) / Math.max(1, step.previous?.rows ?? 1);
  if (access.kind === 'merge') return merged(access, profile, options, { rows, cost });
  if (access.kind === 'extremes') return extremes(access, profile, options, planning);
  const read = readOf(profile, (access.index ?? profile.clustered).index, options);
  switch (access.kind) {
    case 'scan':
      return { kind: 'scan', read, ordered: access.index !== null, rows, cost };
    case 'range':
      return { kind: 'range', read, list: access, rows, cost };
    case 'lookup':
      return { kind: 'lookup', read, key: access.uses, unique: access.unique, rows, cost };
    case 'group-skip': {
      const wants = (name: string): boolean => step.table.block.aggregates.some((aggregate) => aggregate.name === name);
      const groupParts = access.partCount;
      return {
        kind: 'group-skip',
        read,
        list: access,
        groupParts,
        wantsMinimum: wants('min'),
        wantsMaximum: wants('max'),
        rows,
        cost,
      };
    }
  }
}

function merged(
  { operation, scans }: MergeAccess,
  profile: TableProfile,
  options: AccessOptions,
  estimate: Estimated,
): PlanNode {
  const { source } = profile;
  const keys = identityKeys(source);
  const columns = identityColumns(source);
  const inputs = scans.map((scan): PlanNode => {
    const { rows, cost, index } = scan;
    const input: PlanNode = {
      kind: 'range',
      read: readOf(profile, index.index, { ...PLAIN, columns }),
      list: scan,
      rows,
      cost,
    };
    if (operation !== 'sort_union' || index.index.clustered) return input;
    return {
      kind: 'sort',
      input,
      keys,
      carried: columns.map((column) => source.firstSlot + column),
      limit: null,
      rows,
      cost,
    };
  });
  const read = readOf(profile, profile.clustered.index, { ...PLAIN, columns: options.columns });
  return {
    kind: 'index-merge',
    operation: operation === 'intersect' ? 'intersection' : 'union',
    inputs,
    keys,
    read,
    ...estimate,
  };
}

function extremes(
  { probes }: ExtremesAccess,
  profile: TableProfile,
  options: AccessOptions,
  planning: Planning,
): PlanNode {
  const { firstSlot } = profile.source;
  const inputs = probes.map((probe) => {
    const { index } = probe.index;
    const columns = options.columns.filter((column) => holdsColumn(index, column));
    const read = readOf(profile, index, { ...PLAIN, columns, backward: probe.backward });
    const tests = [...(options.condition ? [options.condition] : []), planning.call('isnotnull', probe.column)];
    return filtered({ kind: 'range', read, list: probe, rows: 1, cost: 0 }, planning.allOf(tests));
  });
  return { kind: 'extremes', inputs, slots: options.columns.map((column) => firstSlot + column), rows: 1, cost: 0 };
}
