/** SIGNAL, RESIGNAL and GET DIAGNOSTICS. */
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import * as errors from '../../../core/errors/programs.ts';
import { undeclaredVariable } from '../../../core/errors/queries.ts';
import { wrongValueForVariable } from '../../../core/errors/variables.ts';
import type { Task } from '../../../core/fiber.ts';
import { characterLength, leftCharacters } from '../../../core/text/characters.ts';
import { SYSTEM_COLLATION } from '../../../core/text/collations.ts';
import { integerConverter, textConverter } from '../../../core/types/convert.ts';
import { BIGINT, varcharType } from '../../../core/types/types.ts';
import type { GetDiagnostics, Signal } from '../../parser/ast/program.ts';
import type { Condition } from '../../session/diagnostics.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { repeatedName } from '../ddl/names.ts';
import { evaluate } from '../query/run.ts';
import { setterOf } from './call.ts';

const LONGEST_MESSAGE = 128;
const LONGEST_ITEM = 64;
const LARGEST_ERRNO = 65_535;
const ITEM_TEXT = varcharType(512, SYSTEM_COLLATION);

/** A condition that a program raised, with the other items that it set. */
class Signalled extends MysqlError {
  readonly items: ReadonlyMap<string, string>;

  constructor(errno: number, sqlState: string, message: string, items: ReadonlyMap<string, string>) {
    super(errno, sqlState, message);
    this.items = items;
  }
}

function userDefined(sqlState: string): MysqlError {
  if (sqlState.startsWith('01')) return new MysqlError(1642, sqlState, 'Unhandled user-defined warning condition');
  if (sqlState.startsWith('02')) return new MysqlError(1643, sqlState, 'Unhandled user-defined not found condition');
  return new MysqlError(1644, sqlState, 'Unhandled user-defined exception condition');
}

function* itemsOf({ items }: Signal, session: Session): Task<Map<string, string>> {
  const repeated = repeatedName(items.map(({ name }) => name));
  if (repeated !== undefined) throw errors.duplicateSignalItem(repeated.toUpperCase());
  const texts = new Map<string, string>();
  for (const item of items) {
    const { type, value } = yield* evaluate(item.value, session);
    if (value === null) throw wrongValueForVariable(item.name.toUpperCase(), 'NULL');
    const text = textConverter(type, session)(value);
    const longest = item.name === 'message_text' ? LONGEST_MESSAGE : LONGEST_ITEM;
    if (characterLength(text) > longest && session.sqlMode.strict)
      throw errors.signalItemTooLong(item.name.toUpperCase());
    texts.set(item.name, leftCharacters(text, longest));
  }
  return texts;
}

function sqlStateOf({ condition }: Signal, session: Session): string | null {
  if (condition === null) return null;
  const known = session.program?.scope?.condition(condition) ?? condition;
  if (known.kind === 'named') throw errors.undefinedCondition(known.name);
  if (known.kind !== 'sqlstate') throw errors.signalNeedsSqlState();
  return known.sqlState;
}

export function* signal(statement: Signal, session: Session): Task<Outcome> {
  const handled = statement.resignal ? session.program?.handling.at(-1)?.condition : undefined;
  if (statement.resignal && handled === undefined) throw errors.resignalOutsideHandler();
  const sqlState = sqlStateOf(statement, session);
  const base = handled === undefined || sqlState !== null ? userDefined(sqlState ?? '') : handled.error;
  const items = new Map([
    ...(handled?.error instanceof Signalled ? handled.error.items : []),
    ...(yield* itemsOf(statement, session)),
  ]);
  const errno = Number(items.get('mysql_errno') ?? base.errno);
  if (!Number.isInteger(errno) || errno < 1 || errno > LARGEST_ERRNO)
    throw wrongValueForVariable('MYSQL_ERRNO', String(items.get('mysql_errno')));
  const error = new Signalled(
    errno,
    base.sqlState,
    items.get('message_text') ?? handled?.error.message ?? base.message,
    items,
  );
  items.delete('mysql_errno');
  items.delete('message_text');
  if (handled !== undefined && sqlState !== null)
    session.diagnostics.add(handled.level, handled.error, session.variables.max_error_count);
  const isWarning = sqlState === null ? handled?.level !== 'Error' : sqlState.startsWith('01');
  if (!isWarning) throw error;
  session.warnOnly(error);
  return NOTHING_CHANGED;
}

function conditionItem(name: string, { error }: Condition): string | number {
  if (name === 'mysql_errno') return error.errno;
  if (name === 'returned_sqlstate') return error.sqlState;
  if (name === 'message_text') return error.message;
  if (error instanceof Signalled) return error.items.get(name) ?? '';
  const isStandard = /^[0-4A-H]/.test(error.sqlState);
  return name.endsWith('class_origin') ? (isStandard ? 'ISO 9075' : 'MySQL') : '';
}

/** It leaves the diagnostics as they are, and reports its own faults by adding to them. */
export function* getDiagnostics({ stacked, condition, items }: GetDiagnostics, session: Session): Task<Outcome> {
  const { diagnostics, rowCount, variables } = session;
  const conditions = stacked ? session.program?.handling.at(-1)?.stacked : [...diagnostics.conditions];
  if (conditions === undefined) throw errors.stackedOutsideHandler();
  let chosen: Condition | undefined;
  if (condition !== null) {
    const { type, value } = yield* evaluate(condition, session);
    chosen = value === null ? undefined : conditions[Number(integerConverter(type, session)(value)) - 1];
    if (chosen === undefined) {
      diagnostics.add('Error', errors.invalidConditionNumber(), variables.max_error_count);
      return NOTHING_CHANGED;
    }
  }
  const statementItem = (name: string): number => (name === 'number' ? conditions.length : rowCount);
  for (const { target, name } of items) {
    const store = setterOf(target, session);
    if (store === undefined) throw undeclaredVariable(target.name);
    const value = chosen === undefined ? statementItem(name) : conditionItem(name, chosen);
    store({ type: typeof value === 'number' ? BIGINT : ITEM_TEXT, value });
  }
  return NOTHING_CHANGED;
}
