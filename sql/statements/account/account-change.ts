import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import type { ByteString } from '../../../core/value.ts';
import type { SchemaChange } from '../../../engine/dictionary.ts';
import { SHARED_UPGRADABLE } from '../../../engine/metadata-locks.ts';
import { ACCOUNT_KIND, type Account, accountKey, toDictionaryObject } from '../../accounts/account.ts';
import { Accounts } from '../../accounts/accounts.ts';
import { PasswordCache } from '../../accounts/password-cache.ts';
import type { AccountReference } from '../../parser/ast/account.ts';
import type { AccountName } from '../../session/access.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { changeSchema, loggedStatement } from '../ddl/schema-change.ts';

/** One statement's draft of the accounts. It sees its own changes, and others see them all at once or not at all. */
export class AccountChange {
  private readonly session: Session;
  private readonly accounts: Accounts;
  /** Null for one that is removed. */
  private readonly changed = new Map<string, Account | null>();
  private readonly passwords: [Account, ByteString][] = [];

  private constructor(session: Session) {
    this.session = session;
    this.accounts = session.instance.components.get(Accounts);
  }

  /** Waits for other account statements. The lock's mode conflicts with itself, and with no reader. */
  static *begin(session: Session): Task<AccountChange> {
    const key = session.instance.engine.metadataLocks.key('TABLE', 'mysql', 'user');
    yield* session.control.lockDefinition(key, SHARED_UPGRADABLE, false);
    return new AccountChange(session);
  }

  find(name: AccountName): Account | undefined {
    const drafted = this.changed.get(accountKey(name));
    return drafted === undefined ? this.accounts.find(name) : (drafted ?? undefined);
  }

  all(): Account[] {
    const untouched = this.accounts.all().filter((account) => !this.changed.has(accountKey(account)));
    return [...untouched, ...[...this.changed.values()].filter((account) => account !== null)];
  }

  /** `password` is given when the statement has just set it. */
  put(account: Account, password: ByteString | null = null): void {
    if (password) this.passwords.push([account, password]);
    this.changed.set(accountKey(account), account);
  }

  remove(name: AccountName): void {
    this.changed.set(accountKey(name), null);
  }

  applyTo(change: SchemaChange): void {
    for (const [key, account] of this.changed) {
      if (account === null) change.removeObject(ACCOUNT_KIND, '', key);
      else change.putObject(toDictionaryObject(account));
    }
  }

  /** `sql` is what the binlog gets in place of a statement that holds a password. */
  *commit(sql?: string): Task<Outcome> {
    const { session } = this;
    const cache = session.instance.components.get(PasswordCache);
    yield* changeSchema(session, (change) => this.applyTo(change), loggedStatement(session, sql));
    for (const [account, password] of this.passwords) cache.remember(account, password);
    cache.keepOnly(this.accounts.all());
    return NOTHING_CHANGED;
  }
}

export function nameFor(reference: AccountReference, session: Session): AccountName {
  return reference ?? session.access.account;
}

/** For REVOKE's IF EXISTS and IGNORE UNKNOWN USER. */
export function failOrWarn(error: MysqlError, tolerated: boolean, session: Session): void {
  if (!tolerated) throw error;
  session.warnOnly(error);
}
