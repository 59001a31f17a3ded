/** Reads, from an optimizer trace, the join orders and access paths that were priced. */
import type { AccessPath, Alternatives, JoinOrder } from './api.ts';

const ORDERS_SHOWN = 12;

interface Priced {
  readonly index?: string;
  readonly rows?: number;
  readonly cost: number;
}

interface RangeAnalysis {
  readonly table_scan: Priced;
  readonly best_covering_index_scan?: Priced;
  readonly group_index_range?: Priced[];
  readonly analyzing_range_alternatives: { readonly range_scan_alternatives: Priced[] };
  readonly analyzing_index_merge?: (Priced & { readonly indexes_to_merge: Priced[] })[];
}

interface TracedStep {
  readonly table: string;
  readonly best_access_path: { considered_access_paths: (Priced & { access_type: string; chosen: boolean })[] };
  readonly rows_for_plan: number;
  readonly cost_for_plan: number;
  readonly rest_of_plan?: TracedStep[];
  /** Set on a whole order: whether it was the best so far. */
  readonly chosen?: boolean;
}

interface Optimization {
  readonly 'select#': number;
  readonly steps: {
    readonly rows_estimation?: { readonly table: string; readonly range_analysis?: RangeAnalysis }[];
    readonly considered_execution_plans?: TracedStep[];
  }[];
}

export function alternativesIn(trace: string): Alternatives[] {
  const { steps } = JSON.parse(trace) as { steps: { join_optimization?: Optimization }[] };
  return steps.flatMap(({ join_optimization: block }) => (block === undefined ? [] : alternativesOf(block)));
}

function alternativesOf({ 'select#': select, steps }: Optimization): Alternatives[] {
  const estimates = steps.flatMap((step) => step.rows_estimation ?? []);
  const orders = ordersFrom(steps.flatMap((step) => step.considered_execution_plans ?? []));
  const best = orders.findLast((order) => order.at(-1)?.chosen);
  if (best === undefined) return [];

  const describe = (order: readonly TracedStep[]): JoinOrder => {
    const { rows_for_plan: rows, cost_for_plan: cost, chosen } = order[order.length - 1];
    const verdict = order === best ? 'chosen' : chosen === undefined ? 'pruned' : 'costlier';
    return { tables: order.map(({ table }) => shortName(table)), rows, cost, verdict };
  };
  const others = orders.filter((order) => order !== best).map(describe);
  const tables = best.map((step) => ({
    table: shortName(step.table),
    paths: pathsOf(
      step,
      step === best[0] ? estimates.find(({ table }) => table === step.table)?.range_analysis : undefined,
    ),
  }));
  return [{ select, tables, orders: [describe(best), ...others.sort(byCost).slice(0, ORDERS_SHOWN - 1)] }];
}

const ordersFrom = (steps: readonly TracedStep[]): TracedStep[][] =>
  steps.flatMap((step) =>
    (step.rest_of_plan?.length ? ordersFrom(step.rest_of_plan) : [[]]).map((rest) => [step, ...rest]),
  );

/** Range analysis prices one reading of a table, so its figures compare only with those of a join's first table. */
function pathsOf({ best_access_path }: TracedStep, analysis: RangeAnalysis | undefined): AccessPath[] {
  const path = (type: string, { index, rows, cost }: Priced, chosen = false): AccessPath => ({
    type,
    index: index ?? null,
    rows: rows ?? null,
    cost,
    chosen,
  });
  const considered = best_access_path.considered_access_paths.map((each) => path(each.access_type, each, each.chosen));
  const analysed = analysis && [
    path('scan', analysis.table_scan),
    ...(analysis.best_covering_index_scan ? [path('index scan', analysis.best_covering_index_scan)] : []),
    ...analysis.analyzing_range_alternatives.range_scan_alternatives.map((each) => path('range', each)),
    ...(analysis.group_index_range ?? []).map((each) => path('group skip', each)),
    ...(analysis.analyzing_index_merge ?? []).map((each) =>
      path('index merge', { ...each, index: each.indexes_to_merge.map(({ index }) => index).join() }),
    ),
  ];
  const isNew = ({ index }: AccessPath): boolean => !considered.some((each) => each.index === index);
  return [...considered, ...(analysed ?? []).filter(isNew)].sort(
    (one, other) => +other.chosen - +one.chosen || byCost(one, other),
  );
}

const byCost = (one: { cost: number }, other: { cost: number }): number => one.cost - other.cost;

/** The alias, if the table has one. */
const shortName = (quoted: string): string => quoted.replace(/^`.*` `|^`|`$/g, '');
