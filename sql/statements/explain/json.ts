/** EXPLAIN FORMAT=JSON. A property that is undefined is left out. */

import { CostTables } from '../../optimizer/cost-constants.ts';
import type { ExpressionPrinter } from '../../optimizer/print/expression.ts';
import { QueryPrinter } from '../../optimizer/print/query.ts';
import type { BlockReport, QueryReport, SubqueryReport } from '../../optimizer/report.ts';
import type { Step } from '../../optimizer/search/step.ts';
import { partLength } from '../../optimizer/statistics/table-profile.ts';
import { someNode } from '../../resolver/walk.ts';
import { type Explanation, resultTableOf } from './explanation.ts';
import { messageOf, type TableLine, TableLister, wholeRows } from './tables.ts';

const SIZE_UNITS = ['', 'K', 'M', 'G', 'T', 'P'];

/** The phrases of Extra that are properties here. */
const FLAGS = new Map([
  ['Using index', 'using_index'],
  ['Using index for group-by', 'using_index_for_group_by'],
  ['Backward index scan', 'backward_index_scan'],
  ['Not exists', 'not_exists'],
  ['LooseScan', 'loosescan'],
  ['Recursive', 'recursive'],
  ['Start temporary', 'start_temporary'],
  ['End temporary', 'end_temporary'],
]);

const price = (cost: number): string => cost.toFixed(2);

const unlessEmpty = <T>(list: readonly T[]): readonly T[] | undefined => (list.length > 0 ? list : undefined);

function readableSize(bytes: number): string {
  const unit = Math.min(SIZE_UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Math.floor(bytes / 1024 ** unit)}${SIZE_UNITS[unit]}`;
}

export function explainAsJson(explanation: Explanation): string {
  return JSON.stringify({ query_block: new JsonWriter(explanation).statement() }, null, 2);
}

class JsonWriter {
  private readonly explanation: Explanation;
  private readonly printer: ExpressionPrinter;
  private readonly written = new Set<SubqueryReport>();

  constructor(explanation: Explanation) {
    this.explanation = explanation;
    this.printer = new QueryPrinter(explanation.plan, explanation.executable.context);
  }

  statement(): object {
    const { plan, executable, verb } = this.explanation;
    const { kind, targets } = executable.statement;
    const query = plan.report === null ? undefined : this.query(plan.report, null);
    const others = { update_value_subqueries: this.subqueries(plan.otherSubqueries) };
    if (kind !== 'insert') return { ...query, ...others };
    const table = { [verb.toLowerCase()]: true, table_name: targets[0].alias, access_type: 'ALL' };
    return { select_id: 1, table, insert_from: query, ...others };
  }

  private query(report: QueryReport, subquery: SubqueryReport | null): object {
    const { query, block, operands, subqueries } = report;
    if (block === null) {
      const name = resultTableOf(report) ?? undefined;
      const specifications = operands.map((operand) => this.nested(operand, null));
      const result = {
        using_temporary_table: name !== undefined,
        table_name: name,
        access_type: name && 'ALL',
        query_specifications: specifications,
      };
      return {
        [`${query.kind === 'set' ? query.operator : 'union'}_result`]: result,
        order_by_subqueries: this.subqueries(subqueries),
      };
    }
    const select_id = block.block.id;
    const message = messageOf(block);
    if (message !== null) return { select_id, message, optimized_away_subqueries: this.subqueries(subqueries) };
    const lines = new TableLister(block, subquery, this.explanation.executable.statement.kind).lines();
    const body = this.operations(block, this.tables(lines, subqueries));
    return {
      select_id,
      cost_info: { query_cost: price(block.cost) },
      ...body,
      select_list_subqueries: this.subqueries(subqueries),
    };
  }

  private operations({ block, decision, usesSort }: BlockReport, tables: object): object {
    let body = tables;
    if (block.groupBy.length > 0) {
      const needsTable = !decision.ordered && block.rollup === null;
      const using_filesort = !decision.ordered && block.rollup !== null;
      body = { grouping_operation: { using_temporary_table: needsTable || undefined, using_filesort, ...body } };
    }
    if (block.windows.length > 0) {
      const windows = block.windows.map(({ partitionBy, orderBy, calls }) => ({
        using_filesort: partitionBy.length + orderBy.length > 0,
        functions: calls.map(({ name }) => name),
      }));
      body = { windowing: { windows, ...body } };
    }
    if (block.distinct)
      body = {
        duplicates_removal: { using_temporary_table: !decision.ordered || undefined, using_filesort: false, ...body },
      };
    return block.orderBy.length > 0 ? { ordering_operation: { using_filesort: usesSort, ...body } } : body;
  }

  private tables(lines: readonly TableLine[], subqueries: readonly SubqueryReport[]): object {
    const tables = lines.map((line) => ({ table: this.table(line, subqueries) }));
    return tables.length === 1 ? tables[0] : { nested_loop: tables };
  }

  private table(line: TableLine, subqueries: readonly SubqueryReport[]): object {
    const { step, extra, conditions, indexCondition, materializes } = line;
    const source = step?.table.source;
    const used = source === undefined ? [] : source.columns.filter((_, column) => source.used.has(column));
    const width = used.reduce((sum, column) => sum + partLength(column, 0), 0);
    const isAttached = ({ query }: SubqueryReport): boolean =>
      conditions.some((condition) => someNode(condition, (node) => node.kind === 'subquery' && node.query === query));
    const derived = step?.table.derived;
    const ownTables = materializes && { query_block: this.tables(materializes.lines, subqueries) };
    const materialized = derived ? this.nested(derived, null) : ownTables;
    return {
      [this.explanation.verb.toLowerCase()]: step?.table.changed || undefined,
      table_name: source?.alias ?? line.name,
      access_type: line.type,
      possible_keys: unlessEmpty(line.possibleKeys),
      key: line.key ?? undefined,
      used_key_parts: unlessEmpty(line.keyParts),
      key_length: line.keyLength ?? undefined,
      ref: unlessEmpty(line.references),
      rows_examined_per_scan: line.rows ?? undefined,
      rows_produced_per_join: step === null ? undefined : wholeRows(step.rows),
      filtered: step === null ? undefined : price(line.filtered),
      index_condition: indexCondition === null ? undefined : this.printer.print(indexCondition),
      ...Object.fromEntries([...FLAGS].filter(([phrase]) => extra.includes(phrase)).map(([, flag]) => [flag, true])),
      ft_hints: line.type === 'fulltext' ? 'sorted' : undefined,
      first_match: extra.find((phrase) => phrase.startsWith('FirstMatch'))?.slice('FirstMatch('.length, -1),
      using_join_buffer: extra.some((phrase) => phrase.startsWith('Using join buffer')) ? 'hash join' : undefined,
      cost_info: step === null ? undefined : this.costs(step, width),
      used_columns: unlessEmpty(used.map(({ name }) => name)),
      attached_condition: this.printer.conjunction(conditions) ?? undefined,
      attached_subqueries: this.subqueries(subqueries.filter(isAttached)),
      materialized_from_subquery: materialized ? { using_temporary_table: true, ...materialized } : undefined,
    };
  }

  private costs({ rows, readCost, evaluationCost, cost }: Step, width: number): object {
    const { constants } = this.explanation.executable.context.session.instance.components.get(CostTables);
    // MySQL shows the rows that pass as evaluated, and counts those that do not as read.
    const evaluation = Math.min(evaluationCost, rows * constants.row_evaluate_cost);
    return {
      read_cost: price(readCost + evaluationCost - evaluation),
      eval_cost: price(evaluation),
      prefix_cost: price(cost),
      data_read_per_join: readableSize(rows * width),
    };
  }

  /** Those that have not been written yet. */
  private subqueries(subqueries: readonly SubqueryReport[]): readonly object[] | undefined {
    const fresh = subqueries.filter((subquery) => !this.written.has(subquery));
    for (const subquery of fresh) this.written.add(subquery);
    return unlessEmpty(fresh.map((subquery) => this.nested(subquery.report, subquery)));
  }

  private nested(report: QueryReport, subquery: SubqueryReport | null): object {
    const dependent = report.query.outerReferences.length > 0;
    return {
      dependent,
      cacheable: !dependent && subquery?.strategy !== 'correlated',
      query_block: this.query(report, subquery),
    };
  }
}
