/** What EXPLAIN says of each table of a block. The tabular and the JSON form both print these lines. */

import { ALL_TABLES, isWithin, type JoinTable, type Nest, OUTER, overlaps } from '../../optimizer/graph/join-graph.ts';
import type { Purpose } from '../../optimizer/plan.ts';
import { firstBlockOf } from '../../optimizer/print/expression.ts';
import { groupedColumns } from '../../optimizer/range/grouping.ts';
import type { BlockReport, SubqueryReport, TableReport } from '../../optimizer/report.ts';
import { isEqRef } from '../../optimizer/search/access-path.ts';
import { linksOf } from '../../optimizer/search/semi-join.ts';
import {
  type Access,
  columnsSearched,
  isMaterialized,
  keyName,
  type LookupAccess,
  type SemiJoinChoice,
  type Step,
} from '../../optimizer/search/step.ts';
import { holdsColumn, type IndexProfile, partLength } from '../../optimizer/statistics/table-profile.ts';
import type { ColumnReference, Expression } from '../../resolver/expression.ts';

export interface TableLine {
  /** Null for the temporary table of a materialised semi-join, whose own tables are in `materializes`. */
  readonly step: Step | null;
  readonly materializes: { readonly id: number; readonly lines: readonly TableLine[] } | null;
  readonly name: string;
  readonly type: string;
  readonly possibleKeys: readonly string[];
  readonly key: string | null;
  readonly keyParts: readonly string[];
  readonly keyLength: string | null;
  readonly references: readonly string[];
  readonly rows: number | null;
  readonly filtered: number;
  readonly conditions: readonly Expression[];
  readonly indexCondition: Expression | null;
  /** The phrases of the Extra column, in MySQL's order. */
  readonly extra: readonly string[];
}

type KeyColumns = Pick<TableLine, 'key' | 'keyParts' | 'keyLength'>;

const NO_KEY: KeyColumns = { key: null, keyParts: [], keyLength: null };

/** Rounds an estimate down, but not one that only floating point has left short of a whole number. */
export const wholeRows = (rows: number): number => Math.floor(rows + 1e-6);

/** What stands in for the tables of a block that reads none. */
export function messageOf({ graph, decision, lacksExtremes }: BlockReport): string | null {
  if (lacksExtremes) return 'No matching min/max row';
  if (decision.impossible !== null) return decision.impossible;
  if (graph.tables.length === 0) return 'No tables used';
  return decision.steps[0]?.access.kind === 'extremes' ? 'Select tables optimized away' : null;
}

function tableName({ source }: JoinTable): string {
  return source.kind === 'derived' ? `<derived${firstBlockOf(source.query).id}>` : source.alias;
}

/** A bit for each of the indexes, by its place in the table's definition, in hexadecimal. */
function indexMap(indexes: readonly IndexProfile[], { profile }: JoinTable): string {
  const declared = profile?.facts.indexes.filter(({ definition }) => definition !== null) ?? [];
  return indexes
    .reduce((map, { index }) => map | (1n << BigInt(declared.indexOf(index))), 0n)
    .toString(16)
    .toUpperCase();
}

export class TableLister {
  private readonly report: BlockReport;
  private readonly subquery: SubqueryReport | null;
  /** Of an UPDATE or DELETE of one table, which MySQL describes in a way of its own. */
  private readonly changing: Purpose['statement'] | null;

  constructor(report: BlockReport, subquery: SubqueryReport | null, statement: Purpose['statement']) {
    const { tables } = report.graph;
    this.report = report;
    this.subquery = subquery;
    this.changing = tables.length === 1 && tables[0].changed ? statement : null;
  }

  lines(): TableLine[] {
    const { decision, tables } = this.report;
    const constants = decision.constants.map((step) =>
      this.line({ step, conditions: [], indexCondition: null, backward: false, hashed: false }),
    );
    return [...constants, ...this.linesOf(tables, null)];
  }

  /** Folds the tables of each materialised semi-join, other than `within`, into one line. */
  private linesOf(tables: readonly TableReport[], within: Nest | null): TableLine[] {
    const choices = [...this.report.decision.semiJoins.values()].filter(
      (choice) =>
        isMaterialized(choice) &&
        choice.nest !== within &&
        (within === null || isWithin(choice.nest.tables, within.tables)),
    );
    return tables.flatMap((table) => {
      const choice = choices.find(({ nest }) => overlaps(nest.tables, table.step.table.bit));
      if (choice === undefined) return this.line(table);
      const own = tables.filter(({ step }) => overlaps(choice.nest.tables, step.table.bit));
      return own[0] === table ? this.materializedLine(choice, own) : [];
    });
  }

  private materializedLine({ nest, strategy }: SemiJoinChoice, tables: readonly TableReport[]): TableLine {
    const links = strategy === 'MaterializeLookup' ? (linksOf(nest, this.report.graph) ?? []) : [];
    const key = links.length > 0 ? '<auto_key>' : null;
    return {
      step: null,
      materializes: { id: nest.block.id, lines: this.linesOf(tables, nest) },
      name: `<subquery${nest.block.id}>`,
      type: key === null ? 'ALL' : 'eq_ref',
      possibleKeys: key === null ? [] : [key],
      key,
      keyParts: [],
      keyLength: key && String(links.reduce((length, { inner }) => length + partLength(inner, 0), 0)),
      references: links.map(({ outer }) => this.reference(outer)),
      rows: key === null ? null : 1,
      filtered: 100,
      conditions: [],
      indexCondition: null,
      extra: [],
    };
  }

  private line(report: TableReport): TableLine {
    const { step, conditions, indexCondition } = report;
    const { table, access } = step;
    const type = this.typeOf(step);
    const key =
      type === 'index' && access.kind === 'scan'
        ? this.keyOf({ kind: 'scan', index: access.index ?? table.profile?.clustered ?? null }, table)
        : this.keyOf(access, table);
    const lookedUp = access.kind === 'lookup' ? access.uses.map(({ value }) => this.reference(value)) : [];
    return {
      step,
      materializes: null,
      name: tableName(table),
      type,
      possibleKeys: access.kind === 'lookup' && access.index === null ? ['<auto_key0>'] : this.possibleKeys(table),
      ...key,
      references:
        type === 'fulltext' || (this.changing !== null && type === 'range')
          ? key.keyParts.map(() => 'const')
          : lookedUp,
      rows: Math.max(1, wholeRows(step.fetched)),
      filtered: step.filtered * 100,
      conditions,
      indexCondition,
      extra: this.extraOf(report),
    };
  }

  private typeOf({ access, table }: Step): string {
    switch (access.kind) {
      case 'scan':
        if (isWithin(table.bit, this.report.graph.constants)) return 'system';
        return access.index !== null || (this.changing === 'update' && table.profile?.table.hasRowId === false)
          ? 'index'
          : 'ALL';
      case 'rechecked':
        return 'ALL';
      case 'fulltext':
        return 'fulltext';
      case 'merge':
        return 'index_merge';
      case 'lookup':
        return this.changing === null ? this.lookupType(access, table) : 'range';
      default:
        return 'range';
    }
  }

  private lookupType(access: LookupAccess, table: JoinTable): string {
    const { graph } = this.report;
    const isUnique = isEqRef(access, table);
    if (access.unique && isWithin(access.needs, graph.constants)) return 'const';
    if (this.subquery?.strategy === 'pushed' && graph.tables.length === 1 && access.uses[0].value.kind === 'slot') {
      return isUnique ? 'unique_subquery' : 'index_subquery';
    }
    if (access.uses.some(({ nulls }) => nulls === 'always')) return 'ref_or_null';
    return isUnique ? 'eq_ref' : 'ref';
  }

  private keyOf(access: Access, { profile, source }: JoinTable): KeyColumns {
    if (access.kind === 'lookup' && access.index === null) {
      const columns = access.uses.map(({ column }) => source.columns[column]);
      const length = columns.reduce((sum, column) => sum + partLength(column, 0), 0);
      return { key: '<auto_key0>', keyParts: columns.map(({ name }) => name), keyLength: String(length) };
    }
    if (profile === null || access.kind === 'extremes' || access.kind === 'rechecked') return NO_KEY;
    if (access.kind === 'merge') {
      const keyLength = access.scans.map(({ index, partCount }) => profile.keyLength(index.index, partCount)).join(',');
      return { key: keyName(access), keyParts: [], keyLength };
    }
    if (access.kind === 'fulltext') {
      const keyParts = [source.columns[access.match.target.columns[0]].name];
      return { key: keyName(access), keyParts, keyLength: '0' };
    }
    if (access.index === null) return NO_KEY;
    const { index } = access.index;
    const count = access.kind === 'scan' ? index.declaredPartCount : Math.max(1, columnsSearched(access).length);
    const keyParts = index.parts.slice(0, count).map(({ column }) => source.columns[column].name);
    return { key: index.name, keyParts, keyLength: String(profile.keyLength(index, count)) };
  }

  private possibleKeys(table: JoinTable): string[] {
    const rejected = this.subquery?.rejected.find(({ source }) => source === table.source);
    const { ranges = [], quick } = this.report.decision.estimates.find((estimate) => estimate.table === table) ?? {};
    const grouped = groupedColumns(this.report.graph, table);
    return (table.profile?.indexes ?? [])
      .filter(({ index, parts: [{ column }] }) => {
        const isCompared =
          table.compared.has(column) ||
          rejected?.compared.has(column) ||
          ranges.some((scan) => scan.index.index === index);
        return isCompared || (grouped.length > 0 && grouped.every((each) => holdsColumn(index, each)));
      })
      .concat(quick?.kind === 'fulltext' ? [quick.index] : [])
      .map(({ index }) => index.name);
  }

  private reference(value: Expression): string {
    const { graph } = this.report;
    if (!overlaps(graph.tablesOf(value), OUTER | (ALL_TABLES & ~graph.constants))) return 'const';
    return value.kind === 'column' ? this.columnPath(value) : 'func';
  }

  private columnPath(value: ColumnReference): string {
    const { source, column } = value;
    const { graph, decision } = this.report;
    const { name } = source.columns[column];
    const scanned = [...decision.semiJoins.values()].find(
      ({ nest, strategy }) => strategy === 'MaterializeScan' && overlaps(nest.tables, graph.tablesOf(value)),
    );
    const isOutside = scanned !== undefined && this.isReadOutside(value, scanned.nest);
    if (isOutside) return `<subquery${scanned.nest.block.id}>.${name}`;
    return `${source.kind === 'table' ? `${source.table.definition.database}.` : ''}${source.alias}.${name}`;
  }

  private isReadOutside(value: Expression, nest: Nest): boolean {
    return this.report.decision.steps.some(
      ({ table, access }) =>
        !overlaps(table.bit, nest.tables) && access.kind === 'lookup' && access.uses.some((use) => use.value === value),
    );
  }

  private extraOf(report: TableReport): string[] {
    const { step, conditions, indexCondition, backward, hashed } = report;
    const { table, access } = step;
    const { tables, notExists, usesTemporary, usesSort, block } = this.report;
    const isFirst = report === tables[0];
    const isCovered = 'index' in access && access.index?.covering === true;
    const stopsAtMatch =
      (table.nest.kind === 'anti' || notExists.has(table.nest)) && this.lastOf(table.nest) === report;
    const phrases = [
      indexCondition !== null && 'Using index condition',
      access.kind === 'merge' && `Using ${access.operation}(${keyName(access)})`,
      access.kind === 'rechecked'
        ? `Range checked for each record (index map: 0x${indexMap(access.indexes, table)})`
        : (conditions.length > 0 || (this.changing !== null && block.where !== null)) && 'Using where',
      access.kind === 'fulltext' && 'Ft_hints: sorted',
      stopsAtMatch && 'Not exists',
      backward && 'Backward index scan',
      isCovered && (access.kind === 'group-skip' ? 'Using index for group-by' : 'Using index'),
      table.source.kind === 'recursive' && 'Recursive',
      table.source.kind === 'json-table' && 'Table function: json_table',
      isFirst && usesTemporary && 'Using temporary',
      isFirst && usesSort && 'Using filesort',
      ...this.semiJoinPhrases(report),
      isFirst &&
        access.kind === 'lookup' &&
        this.subquery?.report.root.kind === 'alternative' &&
        'Full scan on NULL key',
      hashed && 'Using join buffer (hash join)',
    ];
    return phrases.filter((phrase) => typeof phrase === 'string');
  }

  private semiJoinPhrases(report: TableReport): string[] {
    const { tables, decision } = this.report;
    const phrases: string[] = [];
    for (const { nest, strategy } of decision.semiJoins.values()) {
      const first = tables.findIndex(({ step }) => overlaps(step.table.bit, nest.tables));
      if (strategy === 'LooseScan' && report === tables[first]) phrases.push('LooseScan');
      if (strategy === 'FirstMatch' && report === this.lastOf(nest)) {
        phrases.push(first === 0 ? 'FirstMatch' : `FirstMatch(${tableName(tables[first - 1].step.table)})`);
      }
      if (strategy !== 'DuplicatesWeedout') continue;
      if (report === tables[first]) phrases.push('Start temporary');
      if (report === tables.findLast(({ step }) => overlaps(step.table.bit, nest.tables | nest.joinsWith)))
        phrases.push('End temporary');
    }
    return phrases;
  }

  private lastOf(nest: Nest): TableReport | undefined {
    return this.report.tables.findLast(({ step }) => overlaps(step.table.bit, nest.tables));
  }
}
