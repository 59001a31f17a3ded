import type {
  Aggregate,
  BinaryLiteral,
  Call,
  Expression,
  FrameBound,
  StringLiteral,
  WindowSpecification,
} from '../ast/expression.ts';
import type { OrderItem, Query } from '../ast/query.ts';
import { isAscii } from '../lexer/characters.ts';
import { DEFAULT_PARSE_OPTIONS, type ParseOptions } from '../options.ts';
import { formatCall, hasNegatedForm } from './call.ts';
import { printCastType } from './data-type.ts';
import { quoteIdentifier, quoteName, quoteString } from './quote.ts';

export interface PrintOptions {
  /** The character set of strings that have no introducer. UTF-8 by default. */
  readonly charset?: ParseOptions['charset'];
  /** Whether every string gets an introducer, as in a table's definition. */
  readonly introducers?: boolean;
  /** Qualifies the names of tables that have no database. */
  readonly database?: string;
  /** Prints an expression in the caller's own way, such as a column with its table, or declines with null. */
  readonly replace?: (expression: Expression) => string | null;
}

const MATCH_MODES = { natural: '', boolean: ' in boolean mode', expansion: ' with query expansion' };
const TEMPORAL_KEYWORDS = { date: 'DATE', time: 'TIME', datetime: 'TIMESTAMP' };

export abstract class ExpressionPrinter {
  protected readonly options: PrintOptions;

  constructor(options: PrintOptions) {
    this.options = options;
  }

  /** `named`: whether anything reads its outputs by name. Nothing does in a subquery of an expression. */
  abstract query(query: Query, named: boolean): string;

  expression(node: Expression): string {
    return this.options.replace?.(node) ?? this.format(node);
  }

  protected list(nodes: readonly Expression[]): string {
    return nodes.map((node) => this.expression(node)).join(',');
  }

  protected order(items: readonly OrderItem[]): string {
    return items.map((item) => this.expression(item.expression) + (item.descending ? ' desc' : '')).join(',');
  }

  protected window({ base, partitionBy, orderBy, frame }: WindowSpecification): string {
    const parts = base === null ? [] : [quoteIdentifier(base)];
    if (partitionBy.length > 0) parts.push(`PARTITION BY ${this.list(partitionBy)}`);
    if (orderBy.length > 0) parts.push(`ORDER BY ${this.order(orderBy)}`);
    if (frame !== null)
      parts.push(`${frame.unit.toUpperCase()} BETWEEN ${this.bound(frame.start)} AND ${this.bound(frame.end)}`);
    return `(${parts.join(' ')})`;
  }

  protected text(literal: StringLiteral | BinaryLiteral, introducers: boolean): string {
    const { bytes, introducer } = literal;
    const prefix = introducer === null ? '' : `_${introducer}`;
    if (literal.kind === 'string') {
      const utf8 = DEFAULT_PARSE_OPTIONS.charset;
      if (introducer === null) {
        const charset = this.options.charset ?? utf8;
        if (isAscii(bytes)) return (introducers ? `_${charset.name}` : '') + quoteString(bytes);
        if (charset.name !== 'binary') return (introducers ? '_utf8mb4' : '') + quoteString(charset.fromBytes(bytes));
      } else if (isAscii(bytes) || introducer.startsWith('utf8')) return prefix + quoteString(utf8.fromBytes(bytes));
    }
    const data = Buffer.from(bytes, 'latin1');
    const digits = literal.kind === 'binary' && literal.form === 'bit' ? bitDigits(data) : hexDigits(data);
    return prefix === '' ? digits : `${prefix} ${digits}`;
  }

  private format(node: Expression): string {
    switch (node.kind) {
      case 'null':
        return 'NULL';
      case 'boolean':
        return String(node.value);
      case 'number':
        return node.text;
      case 'string':
      case 'binary':
        return this.text(node, this.options.introducers ?? false);
      case 'temporal':
        return TEMPORAL_KEYWORDS[node.type] + quoteString(node.text);
      case 'parameter':
        return '?';
      case 'column':
        return quoteName(node.database, node.table, node.name);
      case 'user-variable':
        return `(@${quoteIdentifier(node.name)})`;
      case 'system-variable':
        return `@@${node.scope === null ? '' : `${node.scope}.`}${node.name}`;
      case 'assign':
        return `(@${quoteIdentifier(node.name)}:=${this.expression(node.value)})`;
      case 'default':
        return node.column === null ? 'default' : `default(${this.expression(node.column)})`;
      case 'keyword':
        return /^\w+$/.test(node.word) ? node.word : quoteIdentifier(node.word);
      case 'row':
        return `(${this.list(node.items)})`;
      case 'call':
        return this.call(node, false);
      case 'cast':
        return `cast(${this.expression(node.value)} as ${printCastType(node.type)})`;
      case 'aggregate':
        return this.aggregate(node);
      case 'window': {
        const over = typeof node.over === 'string' ? quoteIdentifier(node.over) : this.window(node.over);
        return `${node.name}(${node.name === 'count' && node.args.length === 0 ? '0' : this.list(node.args)}) OVER ${over}`;
      }
      case 'match':
        return `(match ${this.list(node.columns)} against (${this.expression(node.against)}${MATCH_MODES[node.mode]}))`;
      case 'subquery':
        return `(${this.query(node.query, false)})`;
      case 'exists':
        return `exists(${this.query(node.query, false)})`;
      case 'in-subquery':
        return `(${this.expression(node.value)} in (${this.query(node.query, false)}))`;
      case 'quantified':
        return `(${this.expression(node.value)} ${node.operator} ${node.quantifier} (${this.query(node.query, false)}))`;
    }
  }

  private call(node: Call, negated: boolean): string {
    const [first] = node.args;
    if (node.name === 'not' && node.spelling === null && first.kind === 'call' && hasNegatedForm(first)) {
      return this.call(first, true);
    }
    return formatCall(
      node,
      node.args.map((arg) => this.expression(arg)),
      negated,
    );
  }

  private aggregate({ name, args, distinct, orderBy, separator }: Aggregate): string {
    let inside = (distinct ? 'distinct ' : '') + (args.length === 0 ? '0' : this.list(args));
    if (orderBy.length > 0) inside += ` order by ${this.order(orderBy)}`;
    if (name === 'group_concat')
      inside += ` separator ${separator === null ? "','" : this.text({ ...separator, introducer: null }, false)}`;
    return `${name === 'stddev_pop' ? 'std' : name}(${inside})`;
  }

  private bound(bound: FrameBound): string {
    const words = bound.kind.replace('-', ' ').toUpperCase();
    if (!('offset' in bound)) return words;
    const offset = this.expression(bound.offset);
    return `${bound.intervalUnit === null ? offset : `INTERVAL ${offset} ${bound.intervalUnit}`} ${words}`;
  }
}

function hexDigits(data: Buffer): string {
  return data.length === 0 ? "X''" : `0x${data.toString('hex')}`;
}

function bitDigits(data: Buffer): string {
  return `b'${Array.from(data, (byte) => byte.toString(2).padStart(8, '0')).join('')}'`;
}
