/** The hints that apply to a whole statement. The optimizer reads the others. */
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { variableNotForHints } from '../../core/errors/statements.ts';
import type { Task } from '../../core/fiber.ts';
import type { Hint, Query } from '../parser/ast/query.ts';
import type { Statement } from '../parser/ast/statement.ts';
import type { Session } from '../session/session.ts';
import { checkChange } from './set/system-variable.ts';

type Setting = readonly [name: string, value: string];

export interface StatementHints {
  /** MAX_EXECUTION_TIME in milliseconds, or 0. */
  readonly timeLimit: number;
  /** SET_VAR. */
  readonly variables: readonly Setting[];
}

const NO_HINTS: StatementHints = { timeLimit: 0, variables: [] };

/** Each is a plain value, so putting the old one back undoes it. */
const SETTABLE = new Set([
  'auto_increment_increment',
  'auto_increment_offset',
  'cte_max_recursion_depth',
  'div_precision_increment',
  'eq_range_index_dive_limit',
  'foreign_key_checks',
  'group_concat_max_len',
  'join_buffer_size',
  'lock_wait_timeout',
  'max_error_count',
  'max_execution_time',
  'max_heap_table_size',
  'max_sort_length',
  'optimizer_prune_level',
  'optimizer_search_depth',
  'optimizer_switch',
  'sort_buffer_size',
  'sql_mode',
  'sql_safe_updates',
  'sql_select_limit',
  'time_zone',
  'timestamp',
  'tmp_table_size',
  'unique_checks',
]);

const SIZE_SUFFIXES = 'KMG';

function hintsOfQuery(query: Query): readonly Hint[] {
  if (query.kind === 'select') return query.hints;
  if (query.kind === 'values') return [];
  return hintsOfQuery(query.kind === 'nested' ? query.query : query.operands[0]);
}

function hintsOf(statement: Statement): readonly Hint[] {
  if (statement.kind === 'explain') return hintsOf(statement.statement);
  if (statement.kind === 'query') return hintsOfQuery(statement.query);
  return 'hints' in statement ? statement.hints : [];
}

export function statementHints(statement: Statement): StatementHints {
  const hints = hintsOf(statement);
  if (hints.length === 0) return NO_HINTS;
  const variables = hints
    .filter(({ name }) => name === 'set_var')
    .map(({ args }): Setting => [args[0].toLowerCase(), args[1]]);
  const limit =
    hints.find(({ name }) => name === 'max_execution_time')?.args[0] ??
    variables.find(([name]) => name === 'max_execution_time')?.[1];
  return { timeLimit: Number(limit) || 0, variables };
}

function settingOf(text: string): bigint | string {
  const [, digits, suffix] = /^(\d+)([KMG]?)$/i.exec(text) ?? [];
  if (digits === undefined) return text;
  return BigInt(digits) * 1024n ** BigInt(suffix === '' ? 0 : SIZE_SUFFIXES.indexOf(suffix.toUpperCase()) + 1);
}

/** Runs a task that has not begun under other settings. A hint that cannot be followed is only a warning. */
export function* withVariables<T>(settings: readonly Setting[], session: Session, task: Task<T>): Task<T> {
  const saved = Object.entries(session.variables).filter(
    ([name]) => SETTABLE.has(name) && settings.some(([hinted]) => hinted === name),
  );
  try {
    for (const [name, value] of settings) {
      try {
        if (!SETTABLE.has(name)) throw variableNotForHints(name);
        yield* checkChange(session, name, 'session', settingOf(value))() ?? [];
      } catch (error) {
        if (!(error instanceof MysqlError)) throw error;
        session.warnOnly(error);
      }
    }
    return yield* task;
  } finally {
    Object.assign(session.variables, Object.fromEntries(saved));
    session.forgetPlans();
  }
}
