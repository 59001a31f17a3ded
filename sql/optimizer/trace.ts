/** The optimizer trace. It is written from the finished plan's report, so planning itself only keeps what it rejects. */

import { sameAccount } from '../accounts/account.ts';
import type { AccountName } from '../session/access.ts';
import type { Session } from '../session/session.ts';
import type { JoinTable } from './graph/join-graph.ts';
import type { Plan, PlanningContext } from './plan.ts';
import { QueryPrinter } from './print/query.ts';
import { printRange } from './print/range.ts';
import type { TableEstimate } from './range/table-estimate.ts';
import { type BlockReport, reportsWithin } from './report.ts';
import { isEqRef } from './search/access-path.ts';
import type { Verdict } from './search/join-order.ts';
import {
  type Access,
  type Candidate,
  keyName,
  type QuickAccess,
  type RangeAccess,
  type Step,
  stepsOf,
} from './search/step.ts';
import { mayRead } from './statistics/privileges.ts';

export const TRACE_VIEW = 'OPTIMIZER_TRACE';

export interface Trace {
  readonly query: string;
  readonly text: string;
  readonly missingBytes: number;
  readonly lacksPrivileges: boolean;
}

const WITHHELD: Trace = { query: '', text: '', missingBytes: 0, lacksPrivileges: true };

/** A session's last trace. */
export class TraceStore {
  private last: { readonly trace: Trace; readonly account: AccountName } | null = null;

  keep(trace: Trace, { access }: Session): void {
    this.last = { trace, account: access.account };
  }

  /** One that a stored program made under its definer's rights is not the caller's to read. */
  read({ access }: Session): Trace[] {
    if (this.last === null) return [];
    return [sameAccount(this.last.account, access.account) || access.hasGlobal('SELECT') ? this.last.trace : WITHHELD];
  }
}

/** As many digits as MySQL prints. */
const figure = (value: number): number => Number(value.toPrecision(value < 1e5 ? 5 : 7));

const nameOf = ({ source }: JoinTable): string =>
  source.kind === 'table' && source.table.definition.name !== source.alias
    ? `\`${source.table.definition.name}\` \`${source.alias}\``
    : `\`${source.alias}\``;

function accessType(access: Access, table: JoinTable): string {
  if (access.kind === 'lookup') return isEqRef(access, table) ? 'eq_ref' : 'ref';
  return access.kind === 'scan' ? 'scan' : 'range';
}

export function recordTrace(plan: Plan, context: PlanningContext): void {
  const { session } = context;
  const blocks = reportsWithin(plan).flatMap(({ block }) => block ?? []);
  const tables = blocks.flatMap(({ graph }) => graph.tables);
  if (
    plan.report === null ||
    tables.some(({ source }) => source.kind === 'virtual' && source.table.name === TRACE_VIEW)
  )
    return;
  const store = session.components.get(TraceStore);
  if (!maySee(tables, session)) {
    store.keep(WITHHELD, session);
    return;
  }
  const printer = new QueryPrinter(plan, context);
  const steps = [
    { join_preparation: { 'select#': blocks[0].block.id, steps: [{ expanded_query: printer.report(plan.report) }] } },
    ...blocks.map((block) => ({
      join_optimization: { 'select#': block.block.id, steps: new BlockTracer(block, printer).steps() },
    })),
  ];
  const { optimizer_trace, optimizer_trace_max_mem_size: limit, character_set_client: charset } = session.variables;
  const text = JSON.stringify({ steps }, null, optimizer_trace.one_line ? 0 : 2);
  const query = charset.fromBytes(session.statementText ?? '');
  const missingBytes = Math.max(0, text.length - limit);
  store.keep({ query, text: text.slice(0, limit), missingBytes, lacksPrivileges: false }, session);
}

/** A view may read, with its definer's rights, tables that the session must not learn about. */
function maySee(tables: readonly JoinTable[], session: Session): boolean {
  return tables.every(({ source, changed }) => {
    if (source.kind !== 'table' || changed || source.table.definition.temporary) return true;
    const { database, name, columns } = source.table.definition;
    const used = [...source.used].flatMap((column) => columns[column]?.name ?? []);
    return mayRead(session, database, name, used);
  });
}

class BlockTracer {
  private readonly report: BlockReport;
  private readonly printer: QueryPrinter;
  private readonly extensions = new Map<Step | null, [Step, Verdict][]>();

  constructor(report: BlockReport, printer: QueryPrinter) {
    this.report = report;
    this.printer = printer;
    for (const [step, verdict] of report.decision.explored) {
      const siblings = this.extensions.get(step.previous) ?? [];
      siblings.push([step, verdict]);
      this.extensions.set(step.previous, siblings);
    }
  }

  steps(): object[] {
    const { decision, tables, graph } = this.report;
    const constants = decision.constants.map(({ table }) => ({
      table: nameOf(table),
      rows: 1,
      cost: 1,
      table_type: 'const',
    }));
    const estimation = {
      rows_estimation: [...constants, ...decision.estimates.map((estimate) => this.estimate(estimate))],
    };
    if (decision.impossible !== null) return [estimation, { empty_result: { cause: decision.impossible } }];
    const attached = tables.map(({ step, conditions, indexCondition }) => ({
      table: nameOf(step.table),
      attached: this.printer.conjunction(conditions),
      pushed_index_condition: indexCondition === null ? undefined : this.printer.print(indexCondition),
    }));
    const isOrdered = graph.block.orderBy.length > 0 || graph.block.groupBy.length > 0;
    const order = {
      index_provides_order: decision.ordered,
      order_direction: decision.backward ? 'desc' : 'asc',
      index: decision.ordered && decision.steps.length > 0 ? keyName(decision.steps[0].access) : undefined,
    };
    return [
      estimation,
      { considered_execution_plans: this.plansAfter(null) },
      ...[...decision.semiJoins.values()].map(({ strategy }) => ({ final_semijoin_strategy: strategy })),
      { attaching_conditions_to_tables: { attached_conditions_summary: attached } },
      ...(isOrdered ? [{ reconsidering_access_paths_for_index_ordering: { index_order_summary: order } }] : []),
    ];
  }

  private estimate(estimate: TableEstimate): object {
    const { table, tableRows: rows, ranges, merges, skips, quick, coveringScanCost, tableScanCost } = estimate;
    if (ranges.length + merges.length + skips.length === 0) {
      return { table: nameOf(table), table_scan: { rows, cost: figure(estimate.scanCost) } };
    }
    const priced = (access: QuickAccess): object => ({
      rows: access.rows,
      cost: figure(access.cost),
      chosen: access === quick,
    });
    const covering = coveringScanCost && {
      index: table.profile?.shortestCovering?.index.name,
      cost: figure(coveringScanCost),
      chosen: coveringScanCost < tableScanCost,
    };
    return {
      table: nameOf(table),
      range_analysis: {
        table_scan: { rows, cost: figure(tableScanCost) },
        best_covering_index_scan: covering ?? undefined,
        group_index_range:
          skips.length === 0 ? undefined : skips.map((skip) => ({ index: keyName(skip), ...priced(skip) })),
        analyzing_range_alternatives: {
          range_scan_alternatives: ranges.map((scan) => ({ ...this.range(scan, table), ...priced(scan) })),
        },
        analyzing_index_merge:
          merges.length === 0
            ? undefined
            : merges.map((merge) => ({
                type: merge.operation,
                indexes_to_merge: merge.scans.map((scan) => ({
                  ...this.range(scan, table),
                  rows: scan.rows,
                  cost: figure(scan.cost),
                })),
                ...priced(merge),
              })),
        chosen_range_access_summary:
          quick === null
            ? undefined
            : { index: keyName(quick), rows_for_plan: quick.rows, cost_for_plan: figure(quick.cost), chosen: true },
      },
    };
  }

  private range({ index, ranges, dived, rowOrdered }: RangeAccess, { source }: JoinTable): object {
    return {
      index: index.index.name,
      ranges: ranges.map((range) => printRange(range, index.index, source, this.printer)),
      index_dives_for_eq_ranges: dived,
      rowid_ordered: rowOrdered,
      index_only: index.covering,
    };
  }

  private plansAfter(previous: Step | null): object[] {
    return (this.extensions.get(previous) ?? []).map(([step, verdict]) => ({
      plan_prefix: stepsOf(previous).map(({ table }) => nameOf(table)),
      table: nameOf(step.table),
      best_access_path: { considered_access_paths: step.considered.map((candidate) => this.path(candidate, step)) },
      condition_filtering_pct: figure(step.filtered * 100),
      rows_for_plan: figure(step.rows),
      cost_for_plan: figure(step.cost),
      semijoin_strategy_choice:
        step.closes.length === 0
          ? undefined
          : step.closes.map(({ strategy, cost, rows }) => ({ strategy, cost: figure(cost), rows: figure(rows) })),
      ...this.outcome(step, verdict),
    }));
  }

  private outcome(step: Step, verdict: Verdict): object {
    if (verdict === 'extended') return { rest_of_plan: this.plansAfter(step) };
    return verdict === 'not_chosen' ? { chosen: false } : { [verdict]: true };
  }

  private path({ access, fetched, readCost, evaluationCost }: Candidate, step: Step): object {
    const chosen = access === step.access;
    return {
      access_type: accessType(access, step.table),
      index: (access.kind !== 'scan' && keyName(access)) || undefined,
      using_join_cache: (chosen && step.buffered) || undefined,
      rows: figure(fetched),
      cost: figure(readCost + evaluationCost),
      chosen,
    };
  }
}
