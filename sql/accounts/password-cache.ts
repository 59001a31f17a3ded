import type { ByteString } from '../../core/value.ts';
import type { Account } from './account.ts';
import { sha2CacheEntry } from './password.ts';

/**
 * The cache of caching_sha2_password, by stored hash. MySQL fills it at an account's first login, which many drivers
 * refuse to make without TLS. Here it is also filled whenever the server is told a password.
 */
export class PasswordCache {
  private readonly entries = new Map<ByteString, Buffer>();

  find({ hash }: Account): Buffer | undefined {
    return this.entries.get(hash);
  }

  /** The password is known to be the account's. */
  remember({ plugin, hash }: Account, password: ByteString): void {
    if (plugin === 'caching_sha2_password') this.entries.set(hash, sha2CacheEntry(Buffer.from(password, 'latin1')));
  }

  /** Forgets the passwords that no account has any more. */
  keepOnly(accounts: readonly Account[]): void {
    const kept = new Set(accounts.map(({ hash }) => hash));
    for (const hash of this.entries.keys()) if (!kept.has(hash)) this.entries.delete(hash);
  }

  copyFrom(other: PasswordCache): void {
    for (const [hash, entry] of other.entries) this.entries.set(hash, entry);
  }
}
