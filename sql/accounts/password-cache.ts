import type { ByteString } from '../../core/value.ts';

/** The cache of caching_sha2_password: one entry an account, good while its stored hash stays the same. */
export class PasswordCache {
  private readonly entries = new Map<string, { readonly hash: ByteString; readonly entry: Buffer }>();

  find(accountKey: string, hash: ByteString): Buffer | undefined {
    const cached = this.entries.get(accountKey);
    return cached?.hash === hash ? cached.entry : undefined;
  }

  remember(accountKey: string, hash: ByteString, entry: Buffer): void {
    this.entries.set(accountKey, { hash, entry });
  }

  forget(accountKey: string): void {
    this.entries.delete(accountKey);
  }
}
