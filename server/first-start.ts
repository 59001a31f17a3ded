/** What a new data directory starts with. The environment's variables are those of MySQL's container image. */
import type { Task } from '../core/fiber.ts';
import { UTF8MB4 } from '../core/text/charsets.ts';
import { type Account, GLOBAL_TARGET, type Grant, newAccount, toDictionaryObject } from '../sql/accounts/account.ts';
import { Accounts } from '../sql/accounts/accounts.ts';
import { hashPassword, LONGEST_PASSWORD, passwordMatches } from '../sql/accounts/password.ts';
import { PasswordCache } from '../sql/accounts/password-cache.ts';
import { nowInSeconds } from '../sql/accounts/password-policy.ts';
import { escapePattern } from '../sql/accounts/patterns.ts';
import { allPrivileges, GRANT_OPTION } from '../sql/accounts/privileges.ts';
import type { SqlConnection } from '../sql/connection.ts';
import { quoteIdentifier } from '../sql/parser/print/quote.ts';
import type { Instance } from '../sql/session/instance.ts';
import type { GlobalVariables } from '../sql/system/variables/variables.ts';
import { isLoopback } from './connection/peer.ts';
import { asServer, runScript } from './run-script.ts';
import { StartupError } from './startup-error.ts';

export interface Environment {
  readonly MYSQL_ROOT_PASSWORD?: string;
  readonly MYSQL_ROOT_HOST?: string;
  readonly MYSQL_ALLOW_EMPTY_PASSWORD?: string;
  readonly MYSQL_DATABASE?: string;
  readonly MYSQL_USER?: string;
  readonly MYSQL_PASSWORD?: string;
}

const ROOT = 'root';

/** Accounts are made last and all at once, so a first start that was cut short is done again. */
export async function setUpIfNew(instance: Instance, environment: Environment): Promise<void> {
  const existing = instance.components.get(Accounts).all();
  const accounts = existing.length > 0 ? existing : firstAccounts(instance, environment);
  refuseOpenRoot(instance.globals, accounts, environment);
  if (existing.length === 0) await asServer(instance, (sql) => create(sql, environment.MYSQL_DATABASE, accounts));
  cachePassword(instance, ROOT, environment.MYSQL_ROOT_PASSWORD);
  cachePassword(instance, environment.MYSQL_USER, environment.MYSQL_PASSWORD);
}

function cachePassword({ components }: Instance, user: string | undefined, password: string | undefined): void {
  if (!password) return;
  const bytes = UTF8MB4.toBytes(password);
  for (const account of components.get(Accounts).all()) {
    if (account.user === user && passwordMatches(account.plugin, bytes, account.hash)) {
      components.get(PasswordCache).remember(account, bytes);
    }
  }
}

function firstAccounts(instance: Instance, environment: Environment): Account[] {
  const { MYSQL_ROOT_PASSWORD: rootPassword = '', MYSQL_DATABASE: database, MYSQL_USER: user } = environment;
  const plugin = instance.globals.default_authentication_plugin;
  const make = (name: string, host: string, password: string, grants: Grant[]): Account => {
    const bytes = UTF8MB4.toBytes(password);
    if (bytes.length > LONGEST_PASSWORD)
      throw new StartupError(`The password of ${name} is longer than ${LONGEST_PASSWORD} bytes`);
    return {
      ...newAccount({ user: name, host }, plugin, nowInSeconds(instance)),
      hash: hashPassword(plugin, bytes),
      grants,
    };
  };

  const rootHost = environment.MYSQL_ROOT_HOST || (rootPassword === '' ? 'localhost' : '%');
  const everything = { ...GLOBAL_TARGET, privileges: [...allPrivileges('global'), GRANT_OPTION] };
  const accounts = [...new Set(['localhost', rootHost])].map((host) => make(ROOT, host, rootPassword, [everything]));
  if (!user && !environment.MYSQL_PASSWORD) return accounts;
  if (!user || !environment.MYSQL_PASSWORD)
    throw new StartupError('MYSQL_USER and MYSQL_PASSWORD must be set together');
  if (user === ROOT) throw new StartupError("MYSQL_USER cannot be root: set root's password with MYSQL_ROOT_PASSWORD");
  const grants: Grant[] = database
    ? [
        {
          ...GLOBAL_TARGET,
          level: 'database',
          database: escapePattern(database),
          privileges: allPrivileges('database'),
        },
      ]
    : [];
  return [...accounts, make(user, '%', environment.MYSQL_PASSWORD, grants)];
}

function refuseOpenRoot(globals: GlobalVariables, accounts: readonly Account[], environment: Environment): void {
  if (globals.skip_networking || isLoopback(globals.bind_address) || environment.MYSQL_ALLOW_EMPTY_PASSWORD) return;
  if (!accounts.some(({ user, hash, locked }) => user === ROOT && hash === '' && !locked)) return;
  throw new StartupError(
    `Refusing to listen on ${globals.bind_address} while root has no password: set MYSQL_ROOT_PASSWORD for a first start, or start on 127.0.0.1 and run ALTER USER, or set MYSQL_ALLOW_EMPTY_PASSWORD=1`,
  );
}

/** None of this goes to the binlog: a replica has a first start of its own. */
function* create(sql: SqlConnection, database: string | undefined, accounts: readonly Account[]): Task<void> {
  const { session } = sql;
  session.variables.sql_log_bin = false;
  if (database) {
    const { character_set_client: charset } = session.variables;
    yield* runScript(sql, charset.toBytes(`CREATE DATABASE IF NOT EXISTS ${quoteIdentifier(database)}`));
  }
  const change = session.instance.engine.changeSchema(session.transaction);
  for (const account of accounts) change.putObject(toDictionaryObject(account));
  yield* change.commit(null);
}
