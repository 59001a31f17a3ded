/** What a session can ask about itself. */
import { asUnsigned } from '../../../core/integer.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Integer, Value } from '../../../core/value.ts';
import { accountText, quoteAccount } from '../../accounts/account.ts';
import type { Session } from '../../session/session.ts';
import { asInteger } from '../arguments.ts';
import { anyNullable, type CallSite, define, PER_STATEMENT, type Result, scalar, withAliases } from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, systemText, UNKNOWN_LENGTH } from '../results.ts';

const NAME_TYPE = systemText(64);
const ACCOUNT_TYPE = systemText(288);
const COUNT_TYPE = bigintOfWidth(21);
const ID_TYPE = bigintOfWidth(21, true);

const fact = (
  name: string,
  type: SqlType | (() => Result),
  read: (session: Session) => Value,
  nullable = false,
): FunctionDefinition =>
  scalar(
    name,
    [],
    type,
    ({ session }) =>
      () =>
        read(session),
    { ...PER_STATEMENT, nullable },
  );

const rolesText = ({ access }: Session): string => access.roles.map(quoteAccount).sort().join(',') || 'NONE';

/** With an argument, it sets what it returns afterwards. */
function bindLastInsertId({ args, session }: CallSite): Binding {
  const compile = (compiler: Compiler): Evaluator => {
    if (args.length === 0) return () => session.lastInsertId;
    const read = asInteger(args[0], compiler);
    return () => {
      const value = read();
      const id: Integer = asUnsigned(value ?? 0);
      session.lastInsertId = id;
      session.explicitInsertId = id;
      return value === null ? null : id;
    };
  };
  return { type: ID_TYPE, nullable: anyNullable(args), compile };
}

export const informationFunctions: readonly FunctionDefinition[] = [
  fact('connection_id', ID_TYPE, (session) => session.id),
  ...withAliases(
    fact('database', NAME_TYPE, (session) => session.database, true),
    'schema',
  ),
  ...withAliases(
    fact('user', ACCOUNT_TYPE, ({ access }) => accountText(access.login)),
    'session_user',
    'system_user',
  ),
  fact('current_user', ACCOUNT_TYPE, ({ access }) => accountText(access.account)),
  fact('current_role', systemText(UNKNOWN_LENGTH), rolesText),
  fact('version', NAME_TYPE, ({ instance }) => instance.globals.version),
  fact('found_rows', COUNT_TYPE, (session) => session.foundRows),
  fact('row_count', COUNT_TYPE, (session) => session.rowCount),
  define('last_insert_id', [0, 1], bindLastInsertId, PER_STATEMENT),
];
