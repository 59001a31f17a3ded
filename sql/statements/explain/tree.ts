/** EXPLAIN FORMAT=TREE and EXPLAIN ANALYZE: a line for each iterator, indented under the one that reads from it. */
import type { HashKey, JoinType, RangeList, TableRead } from '../../optimizer/join-plan.ts';
import type { PlanNode, PlanningContext } from '../../optimizer/plan.ts';
import { ExpressionPrinter, firstBlockOf } from '../../optimizer/print/expression.ts';
import { printRange } from '../../optimizer/print/range.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Query } from '../../resolver/query.ts';
import { forEachNode } from '../../resolver/walk.ts';
import type { Explanation } from './explanation.ts';
import type { Measurement } from './measure.ts';

const INDENT = '    ';
/** A long list of ranges is cut after these. */
const RANGES_SHOWN = 3;

const JOIN_NAMES: Record<JoinType, { loop: string; hash: string }> = {
  inner: { loop: 'Nested loop inner join', hash: 'Inner hash join' },
  left: { loop: 'Nested loop left join', hash: 'Left hash join' },
  semi: { loop: 'Nested loop semijoin', hash: 'Hash semijoin' },
  anti: { loop: 'Nested loop antijoin', hash: 'Hash antijoin' },
};

const PREPOSITIONS = { insert: ' into', update: '', delete: ' from' };

interface Line {
  /** Null for a node that is not worth a line of its own. */
  readonly text: string | null;
  readonly inputs: readonly PlanNode[];
  /** Those in which to look for subqueries. */
  readonly expressions?: readonly Expression[];
}

/** Three significant digits, and no exponent for a whole number. */
const figure = (value: number): string => String(value >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));

const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1).toLowerCase();

export function explainAsTree(
  { plan, executable, verb }: Explanation,
  measurements: ReadonlyMap<PlanNode, Measurement> | null,
): string {
  const { kind, targets } = executable.statement;
  const writer = new TreeWriter(executable.context, measurements);
  if (kind === 'query') writer.node(plan.root, 0);
  else {
    const action = capitalized(verb) + PREPOSITIONS[kind];
    writer.write(`${action} ${targets.map(({ alias }) => alias).join(', ')}`, 0);
    if (plan.report !== null) writer.node(plan.root, 1);
    writer.subqueries(executable.statement.expressions, 'value', 1);
  }
  return `${writer.lines.join('\n')}\n`;
}

class TreeWriter {
  readonly lines: string[] = [];
  private readonly context: PlanningContext;
  private readonly printer: ExpressionPrinter;
  private readonly measurements: ReadonlyMap<PlanNode, Measurement> | null;
  private readonly shown = new Set<Query>();

  constructor(context: PlanningContext, measurements: ReadonlyMap<PlanNode, Measurement> | null) {
    this.context = context;
    this.printer = new ExpressionPrinter(context, false);
    this.measurements = measurements;
  }

  write(text: string, depth: number): void {
    this.lines.push(`${INDENT.repeat(depth)}-> ${text}`);
  }

  node(node: PlanNode, depth: number): void {
    const { text, inputs, expressions = [] } = this.describe(node);
    const inner = text === null ? depth : depth + 1;
    if (text !== null)
      this.write(`${text}  (cost=${figure(node.cost)} rows=${figure(node.rows)})${this.actual(node)}`, depth);
    for (const input of inputs) {
      const isHashed = node.kind === 'hash-join' && input === node.build;
      if (isHashed) this.write('Hash', inner);
      this.node(input, inner + Number(isHashed));
    }
    this.subqueries(expressions, node.kind === 'project' ? 'projection' : 'condition', inner);
  }

  subqueries(expressions: readonly Expression[], place: string, depth: number): void {
    const visit = (expression: Expression): void => {
      if (expression.kind !== 'subquery' || this.shown.has(expression.query)) return;
      const plan = this.context.subqueries.get(expression.query);
      if (plan === undefined) return;
      this.shown.add(expression.query);
      this.write(
        `Select #${firstBlockOf(expression.query).id} (subquery in ${place}; ${plan.dependent ? 'dependent' : 'run only once'})`,
        depth,
      );
      this.node(plan.root, depth + 1);
    };
    for (const expression of expressions) forEachNode(expression, visit);
  }

  private actual(node: PlanNode): string {
    if (this.measurements === null) return '';
    const { loops = 0, rows = 0, untilFirstRow = 0, total = 0 } = this.measurements.get(node) ?? {};
    if (loops === 0) return ' (never executed)';
    return ` (actual time=${figure(untilFirstRow / loops)}..${figure(total / loops)} rows=${figure(rows / loops)} loops=${loops})`;
  }

  private describe(node: PlanNode): Line {
    const { printer } = this;
    const leaf = (text: string, expressions?: readonly Expression[]): Line => ({ text, inputs: [], expressions });
    switch (node.kind) {
      case 'single-row':
      case 'constant-row':
        return leaf('Rows fetched before execution');
      case 'no-rows':
        return leaf(`Zero rows (${node.reason})`);
      case 'generated-rows':
        return leaf(
          node.source.kind === 'recursive'
            ? `Scan new records on ${node.source.alias}`
            : `Generate rows of ${node.source.alias}`,
        );
      case 'scan':
        return leaf(node.ordered ? this.indexAccess('scan', node.read, '') : `Table scan on ${node.read.source.alias}`);
      case 'range':
        return leaf(this.indexAccess('range scan', node.read, this.ranges(node.list, node.read)));
      case 'group-skip':
        return leaf(this.indexAccess('skip scan for grouping', node.read, this.ranges(node.groups, node.read)));
      case 'rechecked':
        return leaf(`Index range scan on ${node.read.source.alias} (re-planned for each iteration)`);
      case 'lookup': {
        const { source, index } = node.read;
        const key = node.key.map(
          ({ value, nulls }, at) =>
            `${source.columns[index.parts[at].column].name}=${printer.print(value)}${nulls === 'always' ? ' or NULL' : ''}`,
        );
        const text = this.indexAccess('lookup', node.read, ` (${key.join(', ')})`);
        return leaf(
          node.unique ? `Single-row ${text[0].toLowerCase()}${text.slice(1)}` : text,
          node.key.map(({ value }) => value),
        );
      }
      case 'fulltext': {
        const { source, target } = node.match;
        const search = `${source.columns[target.columns[0]].name}=${printer.print(node.against)}`;
        return leaf(`Full-text index search on ${source.alias} using ${target.fulltext.index.name} (${search})`);
      }
      case 'index-merge':
        return {
          text: `${node.operation === 'union' ? 'Deduplicate' : 'Intersect'} rows sorted by row ID`,
          inputs: node.inputs,
        };
      case 'alternative':
        return {
          text: `Alternative plans for IN subquery, the first if ${printer.print(node.condition)}`,
          inputs: [node.whenTrue, node.otherwise],
        };
      case 'extremes':
        return { text: 'First row of each index probe', inputs: node.inputs };
      case 'materialize': {
        const access =
          node.keys.length > 0
            ? `Index lookup on ${node.name} using <auto_key> ${this.equalities(node.keys)}`
            : `Table scan on ${node.name}`;
        return { text: `${access}, materialized`, inputs: [node.input] };
      }
      case 'nested-loop':
        return { text: JOIN_NAMES[node.type].loop, inputs: [node.outer, node.inner] };
      case 'hash-join': {
        const { type, keys, condition, probe, build } = node;
        const extra = condition === null ? '' : `, extra conditions: ${printer.print(condition)}`;
        const text = `${JOIN_NAMES[type].hash} ${this.equalities(keys) || '(no condition)'}${extra}`;
        return { text, inputs: [probe, build], expressions: condition === null ? [] : [condition] };
      }
      case 'set-operation': {
        const { operator, distinct } = node.operation;
        const name = capitalized(operator);
        return {
          text: operator === 'union' && !distinct ? 'Append' : `${name}${distinct ? ' with deduplication' : ' all'}`,
          inputs: node.inputs,
        };
      }
      default:
        return { ...this.describeOperator(node), inputs: [node.input] };
    }
  }

  private describeOperator(
    node: Exclude<Extract<PlanNode, { input: PlanNode }>, { kind: 'materialize' }>,
  ): Omit<Line, 'inputs'> {
    const { printer } = this;
    switch (node.kind) {
      case 'project':
        return { text: null, expressions: node.expressions };
      case 'filter':
        return { text: `Filter: ${printer.print(node.condition)}`, expressions: [node.condition] };
      case 'sort': {
        const { keys, limit } = node;
        const kept =
          limit &&
          [limit.count, limit.offset].reduce((sum, each) => sum + (each ? Number(this.context.evaluate(each)) : 0), 0);
        const text = `Sort: ${printer.keys(keys)}${kept === null ? '' : `, limit input to ${kept} row(s) per chunk`}`;
        return { text, expressions: keys.map(({ expression }) => expression) };
      }
      case 'aggregate': {
        const { groupBy, aggregates, method, rollup } = node;
        let name = groupBy.length === 0 ? 'Aggregate' : `Group aggregate${rollup === null ? '' : ' with rollup'}`;
        if (method === 'hash') name = 'Aggregate using temporary table';
        const text =
          aggregates.length > 0
            ? `${name}: ${printer.list(aggregates)}`
            : `Group (no aggregates) on ${printer.list(groupBy)}`;
        return { text, expressions: [...groupBy, ...aggregates.flatMap(({ args }) => args)] };
      }
      case 'window':
        return { text: `Window aggregate: ${printer.list(node.window.calls)}` };
      case 'distinct':
        return { text: `Remove duplicates on ${printer.list(node.keys)} using temporary table` };
      case 'limit': {
        const { count, offset } = node.limit;
        return {
          text:
            offset === null
              ? `Limit: ${printer.print(count)} row(s)`
              : `Limit/Offset: ${printer.list([count, offset], '/')} row(s)`,
        };
      }
    }
  }

  private indexAccess(
    what: string,
    { source, index, covering, backward, indexCondition }: TableRead,
    detail: string,
  ): string {
    const pushed = indexCondition === null ? '' : `, with index condition: ${this.printer.print(indexCondition)}`;
    return `${covering ? 'Covering index' : 'Index'} ${what} on ${source.alias} using ${index.name}${detail}${backward ? ' (reverse)' : ''}${pushed}`;
  }

  private ranges({ ranges }: RangeList, { source, index }: TableRead): string {
    const shown = ranges.slice(0, RANGES_SHOWN).map((range) => `(${printRange(range, index, source, this.printer)})`);
    if (ranges.length > RANGES_SHOWN) shown.push(`(${ranges.length - RANGES_SHOWN} more)`);
    return shown[0] === '()' ? '' : ` over ${shown.join(' OR ') || 'no ranges'}`;
  }

  private equalities(keys: readonly HashKey[]): string {
    return keys
      .map(({ stored, sought }) => `(${this.printer.print(sought)} = ${this.printer.print(stored)})`)
      .join(', ');
  }
}
