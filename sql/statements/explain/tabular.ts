/** EXPLAIN as a table: a row for each table of each block. */

import { BIGINT_UNSIGNED, doubleType } from '../../../core/types/types.ts';
import type { Row } from '../../../core/value.ts';
import { firstBlockOf } from '../../optimizer/print/expression.ts';
import type { QueryReport, SubqueryReport } from '../../optimizer/report.ts';
import { runsRepeatedly } from '../../optimizer/report.ts';
import { PHRASE, WORD } from '../../system/views/define.ts';
import { type Explanation, resultTableOf } from './explanation.ts';
import { messageOf, type TableLine, TableLister } from './tables.ts';

export const TABULAR_COLUMNS = {
  id: BIGINT_UNSIGNED,
  select_type: WORD,
  table: WORD,
  partitions: PHRASE,
  type: WORD,
  possible_keys: PHRASE,
  key: PHRASE,
  key_len: PHRASE,
  ref: PHRASE,
  rows: BIGINT_UNSIGNED,
  filtered: doubleType(2),
  Extra: PHRASE,
};

/** A row with no figures. */
function bareRow(id: number | null, selectType: string, table: string | null, extra: string | null): Row {
  return [id, selectType, table, null, table === null ? null : 'ALL', null, null, null, null, null, null, extra];
}

interface Child {
  readonly report: QueryReport;
  readonly selectType: string;
  readonly subquery: SubqueryReport | null;
}

function childOf(subquery: SubqueryReport): Child {
  const { report } = subquery;
  const reason = report.query.outerReferences.length > 0 ? 'DEPENDENT' : 'UNCACHEABLE';
  return { report, selectType: runsRepeatedly(subquery) ? `${reason} SUBQUERY` : 'SUBQUERY', subquery };
}

function childrenOf({ block, subqueries }: QueryReport): Child[] {
  const derived = (block?.graph.tables ?? []).flatMap(({ derived: report }) =>
    report === null
      ? []
      : {
          report,
          selectType: report.query.outerReferences.length > 0 ? 'DEPENDENT DERIVED' : 'DERIVED',
          subquery: null,
        },
  );
  return [...derived, ...subqueries.map(childOf)];
}

export function tabularRows({ plan, executable, verb }: Explanation): Row[] {
  const { kind, targets } = executable.statement;
  const isAlone = plan.report?.block?.graph.tables.length === 1 && !plan.report.block.usesSort;
  const buffersRows = isAlone && executable.statement.buffersRows?.(plan);
  const rows: Row[] = [];

  function addLines(id: number, selectType: string, lines: readonly TableLine[]): void {
    for (const line of lines) {
      rows.push([
        id,
        line.step?.table.changed ? verb : selectType,
        line.name,
        null,
        line.type,
        line.possibleKeys.join(',') || null,
        line.key,
        line.keyLength,
        line.references.join(',') || null,
        line.rows === null ? null : Math.min(line.rows, Number.MAX_SAFE_INTEGER),
        line.filtered,
        [...line.extra, ...(buffersRows && line.step?.table.changed ? ['Using temporary'] : [])].join('; ') || null,
      ]);
    }
    for (const { materializes } of lines)
      if (materializes !== null) addLines(materializes.id, 'MATERIALIZED', materializes.lines);
  }

  /** MySQL lists the queries within a block from the last written to the first. */
  function addChildren(children: Child[]): void {
    const idOf = ({ report }: Child): number => firstBlockOf(report.query).id;
    for (const child of children.sort((left, right) => idOf(right) - idOf(left))) addQuery(child);
  }

  function addQuery({ report, selectType, subquery }: Child): void {
    const { query, block, operands } = report;
    if (query.kind === 'set') {
      const operator = query.operator.toUpperCase();
      const later = selectType.startsWith('DEPENDENT') ? `DEPENDENT ${operator}` : operator;
      for (const [at, operand] of operands.entries())
        addQuery({ report: operand, selectType: at === 0 ? selectType : later, subquery: null });
      const result = resultTableOf(report);
      const extra = query.orderBy.length > 0 ? 'Using temporary; Using filesort' : 'Using temporary';
      if (result !== null) rows.push(bareRow(null, `${operator} RESULT`, result, extra));
    } else if (block !== null) {
      const message = messageOf(block);
      const isChange = report === plan.report && (kind === 'update' || kind === 'delete');
      if (message === null) addLines(query.id, selectType, new TableLister(block, subquery, kind).lines());
      else rows.push(bareRow(query.id, isChange ? verb : selectType, null, message));
    }
    addChildren(childrenOf(report));
  }

  if (kind === 'insert') rows.push(bareRow(1, verb, targets[0].alias, null));
  const { report, otherSubqueries } = plan;
  if (report !== null) {
    const isSimple = report.block !== null && childrenOf(report).length + otherSubqueries.length === 0;
    addQuery({ report, selectType: isSimple ? 'SIMPLE' : 'PRIMARY', subquery: null });
  }
  addChildren(otherSubqueries.map(childOf));
  return rows;
}
