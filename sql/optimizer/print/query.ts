/** A query as the optimizer has rewritten it: views merged, outer joins simplified, subqueries joined. */
import type { Query, QueryBlock } from '../../resolver/query.ts';
import type { JoinTable, Nest } from '../graph/join-graph.ts';
import type { Plan, PlanningContext } from '../plan.ts';
import { type BlockReport, type QueryReport, reportsWithin } from '../report.ts';
import { ExpressionPrinter } from './expression.ts';

const JOINS = { top: 'join', left: 'left join', semi: 'semi join', anti: 'anti join' };

export class QueryPrinter extends ExpressionPrinter {
  private readonly blocks = new Map<number, BlockReport>();

  constructor(plan: Pick<Plan, 'report' | 'otherSubqueries'>, context: PlanningContext) {
    super(context, true);
    for (const { block } of reportsWithin(plan)) if (block !== null) this.blocks.set(block.block.id, block);
  }

  report({ query }: QueryReport): string {
    return this.query(query);
  }

  protected override query(query: Query): string {
    const { orderBy, limit } = query;
    const body =
      query.kind === 'block'
        ? this.block(query)
        : query.operands
            .map((operand) => this.query(operand.query))
            .join(` ${query.operator}${query.distinct ? '' : ' all'} `);
    const order = orderBy.length > 0 ? ` order by ${this.keys(orderBy, ',')}` : '';
    if (limit === null) return body + order;
    return `${body}${order} limit ${this.list(limit.offset === null ? [limit.count] : [limit.offset, limit.count], ',')}`;
  }

  private block(written: QueryBlock): string {
    const report = this.blocks.get(written.id);
    if (report === undefined) return `select #${written.id}`;
    const { block, graph } = report;
    const items = block.select.map((item, at) => `${this.print(item)} AS ${this.name(block.resultColumns[at].name)}`);
    const clauses = [
      ['from', this.members(graph.top)],
      ['where', this.conditions(graph.top)],
      ['group by', this.list(block.groupBy, ',') + (block.rollup === null ? '' : ' with rollup')],
      ['having', block.having && this.print(block.having)],
    ];
    const rest = clauses.flatMap(([word, text]) => (text ? ` ${word} ${text}` : []));
    return `/* select#${block.id} */ select ${block.distinct ? 'distinct ' : ''}${items.join(',') || 1}${rest.join('')}`;
  }

  private members({ members }: Nest): string {
    return members
      .map((member, at) =>
        member.kind === 'table'
          ? `${at > 0 ? 'join ' : ''}${this.table(member)}`
          : `${JOINS[member.kind]} (${this.members(member)}) on(${this.conditions(member) ?? 'true'})`,
      )
      .join(' ');
  }

  private table({ source }: JoinTable): string {
    const alias = this.name(source.alias);
    if (source.kind === 'derived') return `(${this.query(source.query)}) ${alias}`;
    if (source.kind !== 'table' && source.kind !== 'virtual') return alias;
    const { database, name } = source.kind === 'table' ? source.table.definition : source.table;
    return `${this.name(database)}.${this.name(name)}${name === source.alias ? '' : ` ${alias}`}`;
  }

  private conditions({ classes, conditions }: Nest): string | null {
    const equalities = classes.flatMap(({ columns, constant }) =>
      (constant === null ? columns.slice(1) : columns).map(
        (column) => `(${this.print(column)} = ${this.print(constant ?? columns[0])})`,
      ),
    );
    const terms = [...equalities, ...conditions.map(({ expression }) => this.print(expression))];
    return terms.length > 1 ? `(${terms.join(' and ')})` : (terms[0] ?? null);
  }
}
