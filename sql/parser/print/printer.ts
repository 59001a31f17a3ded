/** Syntax tree to text, in the style of MySQL 8.0's SHOW CREATE. The text parses back to a tree of the same meaning. */

import type { Expression } from '../ast/expression.ts';
import type {
  Hint,
  IndexHint,
  Join,
  JsonFallback,
  JsonTableColumn,
  LockingClause,
  Query,
  Select,
  SelectItem,
  TableName,
  TableReference,
  With,
} from '../ast/query.ts';
import { DEFAULT_PARSE_OPTIONS } from '../options.ts';
import { jsonFallback } from './call.ts';
import { printDataType } from './data-type.ts';
import { ExpressionPrinter, type PrintOptions } from './expression.ts';
import { quoteIdentifier, quoteName, quoteString } from './quote.ts';

export type { PrintOptions };

export function printExpression(expression: Expression, options: PrintOptions = {}): string {
  return new Printer(options).expression(expression);
}

export function printQuery(query: Query, options: PrintOptions = {}): string {
  return new Printer(options).query(query);
}

const JOIN_WORDS = { inner: 'join', straight: 'straight_join', left: 'left join', right: 'right join' };
const WHEN_LOCKED = { wait: '', nowait: ' nowait', skip: ' skip locked' };

class Printer extends ExpressionPrinter {
  /** The common tables in scope, whose names take no database. */
  private readonly commonTables: string[] = [];

  query(query: Query, named = true): string {
    const outerTables = this.commonTables.length;
    let text = query.with === null ? '' : this.with(query.with);
    text += this.body(query, named);
    if (query.orderBy.length > 0) text += ` order by ${this.order(query.orderBy)}`;
    if (query.limit !== null) {
      const { count, offset } = query.limit;
      text += ` limit ${this.list(offset === null ? [count] : [offset, count])}`;
    }
    if (query.kind === 'select') text += query.locking.map(lockingClause).join('');
    this.commonTables.length = outerTables;
    return text;
  }

  private with({ recursive, tables }: With): string {
    const printed = tables.map(({ name, columns, query }) => {
      if (recursive) this.commonTables.push(name);
      const text = `${quoteIdentifier(name)}${columnList(columns)} as (${this.query(query)})`;
      this.commonTables.push(name);
      return text;
    });
    return `with ${recursive ? 'recursive ' : ''}${printed.join(', ')} `;
  }

  private body(query: Query, named: boolean): string {
    switch (query.kind) {
      case 'select':
        return this.select(query, named);
      case 'values':
        return `values ${query.rows.map((row) => `row(${this.list(row)})`).join(',')}`;
      case 'nested':
        return `(${this.query(query.query, named)})`;
      case 'set-operation':
        return query.operands
          .map((operand) => this.operand(operand, named))
          .join(` ${query.operator}${query.all ? ' all' : ''} `);
    }
  }

  private operand(query: Query, named: boolean): string {
    const plain = query.kind === 'select' && query.locking.length === 0 && query.with === null;
    const text = this.query(query, named);
    return plain && query.orderBy.length === 0 && query.limit === null ? text : `(${text})`;
  }

  private select(select: Select, named: boolean): string {
    const words = ['select'];
    const hints = select.hints.filter(({ name }) => name !== 'invalid');
    if (hints.length > 0) words.push(`/*+ ${hints.map(optimizerHint).join(' ')} */`);
    if (select.straightJoin) words.push('straight_join');
    if (select.distinct) words.push('distinct');
    if (select.resultSize !== null) words.push(`sql_${select.resultSize}_result`);
    if (select.bufferResult) words.push('sql_buffer_result');
    if (select.calcFoundRows) words.push('sql_calc_found_rows');
    words.push(select.items.map((item) => this.item(item, named)).join(','));
    if (select.from !== null) words.push('from', this.table(select.from));
    if (select.where !== null) words.push('where', this.expression(select.where));
    if (select.groupBy.length > 0) words.push('group by', this.list(select.groupBy));
    if (select.rollup) words.push('with rollup');
    if (select.having !== null) words.push('having', this.expression(select.having));
    const windows = select.windows.map(
      ({ name, specification }) => `${quoteIdentifier(name)} AS ${this.window(specification)}`,
    );
    if (windows.length > 0) words.push('window', windows.join(', '));
    return words.join(' ');
  }

  private item(item: SelectItem, named: boolean): string {
    if (item.kind === 'star') return item.table === null ? '*' : `${quoteName(item.table.database, item.table.name)}.*`;
    if (!named && item.alias === null) return this.expression(item.expression);
    return `${this.expression(item.expression)} AS ${quoteIdentifier(item.alias ?? this.impliedName(item.expression) ?? item.text)}`;
  }

  private impliedName(expression: Expression): string | null {
    if (expression.kind === 'column') return expression.name;
    if (expression.kind !== 'string') return null;
    return (this.options.charset ?? DEFAULT_PARSE_OPTIONS.charset).fromBytes(expression.bytes);
  }

  private tableName({ database, name }: TableName): string {
    return quoteName(database ?? (this.commonTables.includes(name) ? null : (this.options.database ?? null)), name);
  }

  private table(table: TableReference): string {
    switch (table.kind) {
      case 'table': {
        const alias = table.alias === null ? '' : ` ${quoteIdentifier(table.alias)}`;
        return this.tableName(table.table) + alias + table.indexHints.map(indexHint).join('');
      }
      case 'derived':
        return `${table.lateral ? 'lateral ' : ''}(${this.query(table.query)}) ${quoteIdentifier(table.alias)}${columnList(table.columns)}`;
      case 'json-table': {
        const source = `${this.expression(table.document)}, ${quoteString(table.path)}`;
        return `json_table(${source} ${this.jsonColumns(table.columns)}) ${quoteIdentifier(table.alias)}`;
      }
      case 'join':
        return this.join(table);
    }
  }

  private join({ type, natural, left, right, on, using }: Join): string {
    const words = [this.table(left), (natural ? 'natural ' : '') + JOIN_WORDS[type], this.table(right)];
    if (on !== null) words.push(`on(${this.expression(on)})`);
    if (using !== null) words.push(`using${columnList(using)}`);
    return `(${words.join(' ')})`;
  }

  private jsonColumns(columns: readonly JsonTableColumn[]): string {
    return `columns (${columns.map((column) => this.jsonColumn(column)).join(', ')})`;
  }

  private jsonColumn(column: JsonTableColumn): string {
    if (column.kind === 'nested') return `nested path ${quoteString(column.path)} ${this.jsonColumns(column.columns)}`;
    const name = quoteIdentifier(column.name);
    if (column.kind === 'ordinality') return `${name} for ordinality`;
    const members = column.type.members.map((member) => this.text({ ...member, introducer: null }, false));
    const head = `${name} ${printDataType(column.type, members)}`;
    if (column.kind === 'exists') return `${head} exists path ${quoteString(column.path)}`;
    return `${head} path ${quoteString(column.path)}${this.fallback(column.onEmpty, 'empty')}${this.fallback(column.onError, 'error')}`;
  }

  private fallback(fallback: JsonFallback, event: string): string {
    return jsonFallback(fallback.kind, fallback.kind === 'default' ? this.expression(fallback.value) : '', event);
  }
}

function columnList(columns: readonly string[] | null): string {
  return columns === null ? '' : ` (${columns.map(quoteIdentifier).join(',')})`;
}

function indexHint({ action, scope, indexes }: IndexHint): string {
  const purpose = scope === null ? '' : ` for ${scope}${scope === 'join' ? '' : ' by'}`;
  return `${` ${action} index${purpose}`.toUpperCase()}${columnList(indexes)}`;
}

function lockingClause({ mode, tables, whenLocked }: LockingClause): string {
  const of =
    tables.length === 0 ? '' : ` of ${tables.map(({ database, name }) => quoteName(database, name)).join(',')}`;
  return ` for ${mode === 'shared' ? 'share' : 'update'}${of}${WHEN_LOCKED[whenLocked]}`;
}

function optimizerHint({ name, block, tables, args }: Hint): string {
  const inBlock = (label: string | null): string => (label === null ? '' : `@${quoteIdentifier(label)}`);
  const parts = [
    inBlock(block),
    tables.map((table) => quoteIdentifier(table.name) + inBlock(table.block)).join(','),
    args.map((arg) => (/^\w+$/.test(arg) ? arg : `'${arg}'`)).join(name === 'set_var' ? '=' : ','),
  ];
  return `${name.toUpperCase()}(${parts.filter((part) => part !== '').join(' ')})`;
}
