/**
 * Sessions whose clients have left, kept for their plans as MySQL keeps threads. An application that connects for each
 * request would otherwise plan every statement anew.
 */
import { sameAccount } from '../../sql/accounts/account.ts';
import { SqlConnection } from '../../sql/connection.ts';
import type { Access } from '../../sql/session/access.ts';
import type { Instance } from '../../sql/session/instance.ts';
import type { Link } from '../../sql/session/session.ts';

const LONGEST_KEPT_MS = 60_000;

interface Spare {
  readonly sql: SqlConnection;
  /** On the monotonic clock. */
  readonly keptUntil: number;
}

export class SpareSessions {
  private readonly instance: Instance;
  /** Oldest first. */
  private readonly spares: Spare[] = [];

  constructor(instance: Instance) {
    this.instance = instance;
  }

  /** A spare goes only to the account that left it. */
  open(id: number, access: Access, link: Link): SqlConnection {
    const { instance, spares } = this;
    const at = spares.findLastIndex(({ sql }) => sameAccount(sql.session.access.account, access.account));
    if (at < 0) {
      instance.status.Threads_created++;
      return new SqlConnection(instance, id, access, link);
    }
    const [{ sql }] = spares.splice(at, 1);
    instance.status.Threads_cached = spares.length;
    sql.session.reopen(id, access, link);
    return sql;
  }

  /** For a session that has closed. */
  keep(sql: SqlConnection): void {
    this.spares.push({ sql, keptUntil: this.instance.clock.monotonic() + LONGEST_KEPT_MS });
    this.trim();
  }

  clear(): void {
    this.spares.length = 0;
    this.trim();
  }

  trim(): void {
    const { instance, spares } = this;
    const now = instance.clock.monotonic();
    while (spares.length > instance.globals.thread_cache_size || spares[0]?.keptUntil < now) spares.shift();
    instance.status.Threads_cached = spares.length;
  }
}
