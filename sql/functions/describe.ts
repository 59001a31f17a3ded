/** An expression as an error message quotes it. */
import { valueOutOfRange } from '../../core/errors/functions.ts';
import type { MysqlError } from '../../core/errors/mysql-error.ts';
import { formatDouble } from '../../core/types/double-text.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Row, Value } from '../../core/value.ts';
import { quoteIdentifier, quoteString } from '../parser/print/quote.ts';
import type { ColumnReference, Expression } from '../resolver/expression.ts';
import type { BoundCall } from './define.ts';

const INFIX = /^(\W+|and|or|xor|div|like)$/;

function describeValue(value: Value, { kind }: SqlType): string {
  if (value === null) return 'NULL';
  if (kind === 'double') return formatDouble(value as number);
  return typeof value === 'string' ? quoteString(value) : String(value);
}

function describeColumn({ source, column }: ColumnReference): string {
  const database = source.kind === 'table' ? [source.table.definition.database] : [];
  return [...database, source.alias, source.columns[column].name].map(quoteIdentifier).join('.');
}

function describeCall(name: string, args: readonly Expression[], row: Row): string {
  const operands = args.map((argument) => describe(argument, row));
  if (name === 'negate' || name === '~') return `${name === '~' ? name : '-'}(${operands[0]})`;
  return INFIX.test(name) ? `(${operands.join(` ${name === 'div' ? 'DIV' : name} `)})` : `${name}(${operands.join()})`;
}

function describe(expression: Expression, row: Row): string {
  switch (expression.kind) {
    case 'constant':
      return describeValue(expression.value, expression.type);
    case 'parameter':
      return expression.slot < row.length ? describeValue(row[expression.slot], expression.type) : '?';
    case 'column':
      return describeColumn(expression);
    case 'slot':
      return quoteIdentifier(expression.name);
    case 'row':
      return describeCall('', expression.items, row);
    case 'subquery':
      return '(select ...)';
    case 'call':
      return describeCall(expression.definition.name, expression.args, row);
    default:
      return describeCall(expression.name, expression.args, row);
  }
}

/** Error 1690, for a call whose result does not fit its type. */
export function overflow({ name, args, type, row }: BoundCall): MysqlError {
  const integer = type.unsigned ? 'BIGINT UNSIGNED' : 'BIGINT';
  return valueOutOfRange(type.kind === 'integer' ? integer : type.kind.toUpperCase(), describeCall(name, args, row));
}

export const describeArgument = (argument: Expression): string => describe(argument, []);
