/** When a password expires, and whether a new one is allowed. An account's own settings override the global ones. */
import { currentPasswordMissing, passwordUsedBefore, wrongCurrentPassword } from '../../core/errors/accounts.ts';
import { SECONDS_PER_DAY } from '../../core/temporal/calendar.ts';
import type { ByteString } from '../../core/value.ts';
import type { Instance } from '../session/instance.ts';
import type { Account, PastPassword } from './account.ts';
import { type PluginName, passwordMatches } from './password.ts';

export const nowInSeconds = ({ clock }: Instance): number => Math.floor(clock.now() / 1000);

export function passwordHasLapsed(account: Account, instance: Instance): boolean {
  const days = account.passwordLifetime ?? instance.globals.default_password_lifetime;
  return (
    account.passwordExpired || (days > 0 && nowInSeconds(instance) - account.passwordSetAt > days * SECONDS_PER_DAY)
  );
}

/** For someone who changes their own password. `exempt`: they may manage accounts, and need not give it. */
export function checkCurrentPassword(
  account: Account,
  given: ByteString | null,
  exempt: boolean,
  instance: Instance,
): void {
  if (given !== null) {
    if (!passwordMatches(account.plugin, given, account.hash)) throw wrongCurrentPassword();
  } else if (!exempt && (account.passwordRequireCurrent ?? instance.globals.password_require_current)) {
    throw currentPasswordMissing();
  }
}

/** `password` is null when only the hash is known. */
export function withPassword(
  account: Account,
  plugin: PluginName,
  password: ByteString | null,
  hash: ByteString,
  instance: Instance,
): Account {
  const reused = (past: PastPassword): boolean =>
    password === null ? past.hash === hash : passwordMatches(past.plugin, password, past.hash);
  const barred = barredPasswords(account, account.pastPasswords, instance);
  if (barred.some(reused)) throw passwordUsedBefore(account);
  const setAt = nowInSeconds(instance);
  const pastPasswords = hash === '' ? barred : barredPasswords(account, [{ plugin, hash, setAt }, ...barred], instance);
  return { ...account, plugin, hash, passwordSetAt: setAt, passwordExpired: false, pastPasswords };
}

function barredPasswords(account: Account, past: readonly PastPassword[], instance: Instance): PastPassword[] {
  const count = account.passwordHistory ?? instance.globals.password_history;
  const days = account.passwordReuseDays ?? instance.globals.password_reuse_interval;
  const now = nowInSeconds(instance);
  return past.filter(({ setAt }, position) => position < count || now - setAt < days * SECONDS_PER_DAY);
}
