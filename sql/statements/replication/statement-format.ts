/**
 * Decides whether a statement would change the same rows in the same way on a replica. The test is cautious, since
 * rows are always right: whatever it does not know to be safe is unsafe.
 */

import { isUtf8 } from 'node:buffer';
import type { ReplayableStatement } from '../../../engine/binary-log.ts';
import type { TableDefinition } from '../../../engine/schema.ts';
import { findNamedFunction } from '../../functions/registry.ts';
import type { Insert, InsertedValue } from '../../parser/ast/dml.ts';
import type { Call, Expression } from '../../parser/ast/expression.ts';
import type { TableName, TableReference } from '../../parser/ast/query.ts';
import { isAscii } from '../../parser/lexer/characters.ts';
import { parseStatement } from '../../parser/parser.ts';
import { TRIGGER } from '../../programs/definitions.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { loggedStatement } from '../ddl/schema-change.ts';

/** The event carries the statement's time and time zone. */
const CLOCK_FUNCTIONS = /^(?:now|cur(?:date|time)|utc_\w+|unix_timestamp)$/;
/** Their values are not in the event, or depend on the order in which rows are read. */
const UNSAFE_NODES = /^(?:parameter|user-variable|system-variable|assign|window|match)$/;
const ORDERED_AGGREGATES = /^(?:group_concat|json_\w+)$/;

/** The statement that has just run, if it is safe. */
export function replayableStatement(session: Session, outcome: Outcome): ReplayableStatement | null {
  const { statementText: text, variables, transaction } = session;
  if (text === null || !survivesAsUtf8(text, session) || variables.auto_increment_increment !== 1) return null;
  // Inside a stored program, the text may name the program's variables.
  if (session.program !== null) return null;
  // Without gap locks, commits can come in an order that does not explain the rows.
  if (transaction.isolation.startsWith('READ-')) return null;
  // A cached plan keeps the tree of another statement of the same shape, so this one is read afresh.
  const { statement } = parseStatement(text, session.parseOptions, 0, true);
  if (!['insert', 'update', 'delete'].includes(statement.kind) || !isSafe(statement, session)) return null;
  const ids = statement.kind === 'insert' ? autoIncrementUse(statement, session) : 'none';
  if (ids === 'unsafe') return null;
  return {
    statement: loggedStatement(session),
    time: session.statementTime,
    insertId: ids === 'generated' ? outcome.insertId : null,
  };
}

function survivesAsUtf8(text: string, { variables }: Session): boolean {
  return (
    isAscii(text) || (variables.character_set_client.name.startsWith('utf8') && isUtf8(Buffer.from(text, 'latin1')))
  );
}

function isSafe(value: unknown, session: Session): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if ('limit' in value && value.limit !== null) return false;
  if ('kind' in value && !isSafeNode(value as Expression | TableReference | Insert, session)) return false;
  return Object.values(value).every((child) => isSafe(child, session));
}

function isSafeNode(node: Expression | TableReference | Insert, session: Session): boolean {
  if (node.kind === 'table' || node.kind === 'insert') return plainTable(node.table, session) !== null;
  if (node.kind === 'call') return isDeterministic(node);
  if (node.kind === 'aggregate') return !ORDERED_AGGREGATES.test(node.name);
  return !UNSAFE_NODES.test(node.kind);
}

function isDeterministic({ name, spelling, database }: Call): boolean {
  const definition = database === null ? findNamedFunction(name) : undefined;
  // A name that is not built in is a stored function; a call with no name is an operator.
  if (definition === undefined) return spelling === null;
  return definition.volatility === undefined || CLOCK_FUNCTIONS.test(name);
}

/** A stored table whose changes run no code of the user's. */
function plainTable(name: TableName, session: Session): TableDefinition | null {
  const database = name.database ?? session.database ?? '';
  const definition = session.findTable(database, name.name)?.definition;
  if (definition === undefined || definition.temporary) return null;
  const hasTriggers = session.instance.engine.dictionary.objects(TRIGGER, database).length > 0;
  return hasTriggers || definition.columns.some((column) => column.default?.kind === 'expression') ? null : definition;
}

/** NaN for what is not a number. */
function literalNumber(value: InsertedValue | undefined): number {
  if (typeof value === 'number') return value;
  return typeof value === 'object' && value.kind === 'number' ? Number(value.text) : Number.NaN;
}

/** `generated`: every row took the next value, so the first value tells all. */
function autoIncrementUse(insert: Insert, session: Session): 'none' | 'generated' | 'unsafe' {
  const { columns = [], indexes = [] } = plainTable(insert.table, session) ?? {};
  const { source } = insert;
  const meetsDuplicates = insert.ignore || insert.replace || insert.onDuplicate.length > 0;
  const uniqueKeys = indexes.filter(({ kind }) => kind === 'primary' || kind === 'unique').length;
  if (meetsDuplicates && (source.kind === 'query' || (uniqueKeys > 1 && insert.onDuplicate.length > 0)))
    return 'unsafe';
  const counter = columns.find(({ autoIncrement }) => autoIncrement);
  if (counter === undefined) return 'none';
  if (source.kind === 'query') return 'unsafe';
  const listed = insert.columns ?? columns.filter(({ visibility }) => visibility === 'visible');
  const place = listed.findIndex(({ name }) => name.toLowerCase() === counter.name.toLowerCase());
  const values = source.rows.map((row): InsertedValue | undefined => row[place]);
  if (values.every((value) => literalNumber(value) >= 1)) return 'none';
  const generates = values.every(
    (value) => value === undefined || (typeof value === 'object' && value.kind === 'null'),
  );
  return generates && !meetsDuplicates ? 'generated' : 'unsafe';
}
