/** Turns a column as written into its definition. */

import { present } from '../../../core/assert.ts';
import { MAX_DECIMAL_PRECISION } from '../../../core/decimal/decimal.ts';
import {
  blobWithDefault,
  columnCommentTooLong,
  defaultNeedsParentheses,
  deprecatedFeature,
  invalidDefault,
  invalidOnUpdate,
  wrongColumnName,
  wrongColumnSpecifier,
} from '../../../core/errors/columns.ts';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { wrongUsage } from '../../../core/errors/syntax.ts';
import { integerFromBytes } from '../../../core/integer.ts';
import { SqlMode } from '../../../core/sql-mode.ts';
import { TimeZone } from '../../../core/temporal/time-zone.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { assigner, implicitDefault } from '../../../core/types/assign.ts';
import type { ConversionContext } from '../../../core/types/conversion-context.ts';
import { decimalConverter } from '../../../core/types/convert-number.ts';
import { textConverter } from '../../../core/types/convert-text.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT_UNSIGNED, decimalType, INT, isBlob, isNumeric, isTemporal } from '../../../core/types/types.ts';
import type { ColumnDefault, ColumnDefinition } from '../../../engine/schema.ts';
import type { ColumnDefaultSpecification, ColumnSpecification } from '../../parser/ast/ddl.ts';
import type { Expression, Literal } from '../../parser/ast/expression.ts';
import { resolveLiteral } from '../../resolver/literals.ts';
import { isLoadingDump, tolerateInDump } from '../../session/dump-mode.ts';
import type { ResultColumn } from '../../session/result.ts';
import type { Session, TypedValue } from '../../session/session.ts';
import { columnTypeOf, storableType } from './column-type.ts';
import { checkName, fitComment } from './names.ts';
import { columnsIn, storedText } from './stored-expressions.ts';

const MAX_COMMENT_LENGTH = 1024;
const NULL_DEFAULT: ColumnDefault = { kind: 'literal', text: null };

const followsClock = (type: SqlType, digits: number): boolean =>
  (type.kind === 'datetime' || type.kind === 'timestamp') && type.scale === digits;

/** A column with nothing but a type. */
export function plainColumn(name: string, type: SqlType, nullable: boolean): ColumnDefinition {
  return {
    name,
    type,
    nullable,
    default: nullable ? NULL_DEFAULT : null,
    autoIncrement: false,
    onUpdateCurrentTimestamp: false,
    generated: null,
    visibility: 'visible',
    comment: '',
  };
}

export const isNullDefault = (value: ColumnDefault | null): boolean => value?.kind === 'literal' && value.text === null;

function constantOf(literal: Expression, target: SqlType, session: Session): TypedValue {
  if (literal.kind === 'call') {
    const { type, value } = constantOf(literal.args[0], target, session);
    if (typeof value === 'number' && type.kind === 'double') return { type, value: -value };
    const negated = decimalConverter(type, session)(present(value, 'a signed default')).negate();
    return { type: decimalType(MAX_DECIMAL_PRECISION, negated.scale), value: negated };
  }
  const { type, value, bitPattern } = resolveLiteral(literal as Literal, session);
  if (bitPattern && isNumeric(target)) return { type: BIGINT_UNSIGNED, value: integerFromBytes(String(value)) };
  return { type, value };
}

/** A value as the dictionary keeps a default: converted to the column's type, then written out. */
function defaultText(
  column: Pick<ColumnDefinition, 'name' | 'type'>,
  { type, value }: TypedValue,
  session: Session,
): string | null {
  if (value === null) return null;
  const strict = strictConversion(session, session.timeZone, () => invalidDefault(column.name));
  const stored = assigner(type, column, strict)(value);
  if (stored === null) throw invalidDefault(column.name);
  return textConverter(column.type, { ...strict, timeZone: TimeZone.UTC })(stored);
}

function strictConversion(session: Session, timeZone: TimeZone, error: () => MysqlError): ConversionContext {
  const { sqlMode, statementTime } = session;
  return {
    // Outside strict mode, the modes that forbid zero dates only warn about them.
    sqlMode: sqlMode.strict ? sqlMode : SqlMode.parse(sqlMode.text.replace(/NO_ZERO_(IN_)?DATE/g, '')),
    timeZone,
    statementTime,
    abortsOnWarning: false,
    rowNumber: 1,
    warn(): void {
      throw error();
    },
    note: (note: MysqlError): void => session.note(note),
  };
}

export function columnDefault(
  column: ColumnDefinition,
  written: ColumnDefaultSpecification,
  session: Session,
): ColumnDefault | null {
  const { name, type } = column;
  if (column.generated !== null) throw wrongUsage('DEFAULT', 'generated column');
  if (written.kind === 'expression') {
    if (written.bare) tolerateInDump(defaultNeedsParentheses(name), session);
    if (column.autoIncrement) throw invalidDefault(name);
    return { kind: 'expression', sql: storedText(written.value, session) };
  }
  if (written.kind === 'current-timestamp') {
    if (!followsClock(type, written.digits)) throw invalidDefault(name);
    return { kind: 'current-timestamp' };
  }
  const constant = constantOf(written.value, type, session);
  if (constant.value === null) {
    if (column.autoIncrement) return null;
    if (!column.nullable) throw invalidDefault(name);
    return NULL_DEFAULT;
  }
  if (column.autoIncrement) throw invalidDefault(name);
  if (isBlob(type)) {
    const isKept = isLoadingDump(session);
    if (!isKept && (constant.value !== '' || session.sqlMode.strict)) throw blobWithDefault(name);
    session.warnOnly(blobWithDefault(name));
    if (isKept) return { kind: 'expression', sql: storedText(written.value, session) };
    return column.nullable ? NULL_DEFAULT : null;
  }
  return { kind: 'literal', text: defaultText(column, constant, session) };
}

function warnOfDeprecations(
  { type: written, autoIncrement }: ColumnSpecification,
  type: SqlType,
  session: Session,
): void {
  const warn = (feature: string): void => session.warnOnly(deprecatedFeature(feature));
  if (written.zerofill) warn('The ZEROFILL attribute');
  const isBoolean = type.name === 'tinyint' && type.length === 1;
  if (type.kind === 'integer' && written.length !== null && !isBoolean) warn('Integer display width');
  if (type.kind !== 'double') return;
  if (written.scale !== null) warn('Specifying number of digits for floating point data types');
  if (autoIncrement) warn('AUTO_INCREMENT support for FLOAT/DOUBLE columns');
}

/** `firstTimestamp`: no TIMESTAMP column precedes it, which matters while explicit_defaults_for_timestamp is off. */
export function defineColumn(
  written: ColumnSpecification,
  inherited: Collation,
  firstTimestamp: boolean,
  session: Session,
): ColumnDefinition {
  const { name, autoIncrement, generated, onUpdateDigits } = written;
  checkName(name, wrongColumnName);
  const type = columnTypeOf(written.type, inherited, session, name);
  warnOfDeprecations(written, type, session);
  if (autoIncrement && type.kind !== 'integer' && type.kind !== 'double') throw wrongColumnSpecifier(name);
  if (onUpdateDigits !== null && !followsClock(type, onUpdateDigits)) throw invalidOnUpdate(name);
  if (generated !== null && autoIncrement) throw wrongUsage('AUTO_INCREMENT', 'generated column');
  if (generated !== null && onUpdateDigits !== null) throw wrongUsage('ON UPDATE', 'generated column');
  const oldTimestamp =
    type.kind === 'timestamp' && generated === null && !session.variables.explicit_defaults_for_timestamp;
  const column: ColumnDefinition = {
    ...plainColumn(name, type, !autoIncrement && (written.nullable ?? !oldTimestamp)),
    autoIncrement,
    onUpdateCurrentTimestamp: onUpdateDigits !== null,
    generated: generated && { sql: storedText(generated.expression, session), stored: generated.stored },
    visibility: written.visible ? 'visible' : 'invisible',
    comment: fitComment(written.comment, MAX_COMMENT_LENGTH, (limit) => columnCommentTooLong(name, limit), session),
  };
  if (written.default !== null) return { ...column, default: columnDefault(column, written.default, session) };
  if (!oldTimestamp || column.nullable) return column;
  if (firstTimestamp && onUpdateDigits === null) {
    return { ...column, default: { kind: 'current-timestamp' }, onUpdateCurrentTimestamp: true };
  }
  return { ...column, default: { kind: 'literal', text: defaultText(column, { type: INT, value: 0 }, session) } };
}

/** A stored column keeps its default and comment. It loses its keys, AUTO_INCREMENT and generating expression. */
export function columnForResult({ name, type, nullable, stored }: ResultColumn, session: Session): ColumnDefinition {
  if (stored === null) {
    const column = plainColumn(name, storableType(type), nullable);
    const zero = nullable ? null : implicitDefaultText(column.type, session);
    return zero === null ? column : { ...column, default: { kind: 'literal', text: zero } };
  }
  const original = stored.table.columns[stored.column];
  const column = { ...plainColumn(name, original.type, nullable), comment: original.comment };
  if (original.autoIncrement) return { ...column, default: { kind: 'literal', text: '0' } };
  const readsColumns = original.default?.kind === 'expression' && columnsIn(original.default.sql).length > 0;
  if (original.default === null || readsColumns || isNullDefault(original.default)) return column;
  return { ...column, default: original.default, onUpdateCurrentTimestamp: original.onUpdateCurrentTimestamp };
}

/** The zero that a computed column gets as its default, if its type can have one. */
function implicitDefaultText(type: SqlType, session: Session): string | null {
  const isDate = isTemporal(type) && type.kind !== 'time';
  if (isBlob(type) || type.kind === 'json' || type.kind === 'enum' || (isDate && session.sqlMode.noZeroDate))
    return null;
  return textConverter(type, session)(present(implicitDefault(type), 'a zero value'));
}
