/** Makes the plan node for one table's access. */

import { present } from '../../../core/assert.ts';
import { BIGINT_UNSIGNED } from '../../../core/types/types.ts';
import type { Index } from '../../../engine/handler.ts';
import { defaultCoercibility } from '../../functions/call.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { SortKey, TableSource } from '../../resolver/query.ts';
import { conjunctsOf, slotsRead } from '../../resolver/walk.ts';
import { columnOf, type JoinTable, NO_TABLES } from '../graph/join-graph.ts';
import type { TableRead } from '../join-plan.ts';
import type { Estimated, PlanNode } from '../plan.ts';
import type { Planning } from '../planning.ts';
import type { ExtremesAccess, MergeAccess, Step } from '../search/step.ts';
import { holdsColumn, type TableProfile } from '../statistics/table-profile.ts';

/** The columns of the clustered key. The hidden row id counts as the column after the last. */
function identityColumns({ table, columns }: TableSource): number[] {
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
  const rowId: Expression = {
    kind: 'slot',
    name: 'rowid',
    slot: firstSlot + columns.length,
    type: BIGINT_UNSIGNED,
    nullable: true,
    coercibility: defaultCoercibility(BIGINT_UNSIGNED),
  };
  return [{ expression: rowId, descending: false }];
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
  /** All the table's conditions, for the accesses that read on until a row satisfies them. */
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
  if (table.derived !== null) return table.derived.root;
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
  if (access.kind === 'fulltext') {
    const { match, call } = access;
    const against = call.args[call.args.length - 1];
    return { kind: 'fulltext', read: readOf(profile, profile.clustered.index, options), match, against, rows, cost };
  }
  if (access.kind === 'rechecked') {
    const [read, ...reads] = [profile.clustered, ...access.indexes].map(({ index }) => readOf(profile, index, options));
    return { kind: 'rechecked', read, reads, choose: access.choose, rows, cost };
  }
  const read = readOf(profile, (access.index ?? profile.clustered).index, options);
  switch (access.kind) {
    case 'scan':
      return { kind: 'scan', read, ordered: access.index !== null, rows, cost };
    case 'range':
      return { kind: 'range', read, list: access, rows, cost };
    case 'lookup':
      return {
        kind: 'lookup',
        read,
        key: access.uses,
        unique: access.unique,
        keepsLocks: access.unique && access.needs === NO_TABLES && !step.table.changed,
        rows,
        cost,
      };
    case 'group-skip': {
      const { partCount: groupParts, probes } = access;
      const groupSlots = read.index.parts.slice(0, groupParts).map(({ column }) => read.source.firstSlot + column);
      const laterSlots = options.columns
        .map((column) => read.source.firstSlot + column)
        .filter((slot) => !groupSlots.includes(slot));
      const readsLater = (term: Expression): boolean => laterSlots.some((slot) => slotsRead([term]).has(slot));
      const terms = conjunctsOf(options.condition);
      const groupCondition = planning.allOf(terms.filter((term) => !readsLater(term)));
      const rowCondition = planning.allOf(terms.filter(readsLater));
      return { kind: 'group-skip', read, groups: access, groupParts, groupCondition, rowCondition, probes, rows, cost };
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
  const scanned = scans.filter(({ index }) => operation !== 'intersect' || !index.index.clustered);
  // What the clustered key's range excludes, the conditions do too, so one index that is left is read like any range.
  if (scanned.length === 1)
    return { kind: 'range', read: readOf(profile, scanned[0].index.index, options), list: scanned[0], ...estimate };
  const inputs = scanned.map((scan): PlanNode => {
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
