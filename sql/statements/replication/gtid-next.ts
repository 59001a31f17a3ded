/**
 * A session that sets `gtid_next` replays another server's transaction under that transaction's GTID.
 *
 *   SET gtid_next ──┬── already executed: SKIPPING ──┬── the transaction ends ──> USED, until it is set again
 *                   └── otherwise:        OWNING   ──┘
 *
 * One session owns a GTID at a time, so a transaction is applied once however many replay it.
 */
import { delay, type Task } from '../../../core/fiber.ts';
import { type Gtid, GtidSet, gtidText } from '../../../core/gtid-set.ts';
import type { Instance } from '../../session/instance.ts';
import type { Session } from '../../session/session.ts';
import { requireBinlog } from './binlog-access.ts';

export const AUTOMATIC = 'AUTOMATIC';
const OWNER_POLL_MS = 10;

export class GtidOwners {
  /** By the GTID's text. */
  readonly owned = new Map<string, Gtid>();

  toString(): string {
    const set = new GtidSet();
    for (const gtid of this.owned.values()) set.add(gtid);
    return set.toString();
  }
}

export class GtidNext {
  state: 'automatic' | 'owning' | 'skipping' | 'used' = 'automatic';
  private gtid: Gtid | null = null;
  private readonly session: Session;

  constructor(session: Session) {
    this.session = session;
  }

  get isExecuted(): boolean {
    return this.gtid !== null && requireBinlog(this.instance).executed.has(this.gtid);
  }

  /** Whether it still owns a GTID: committing under it ends that. */
  get isOwning(): boolean {
    if (this.state === 'owning' && this.isExecuted) this.endTransaction();
    return this.state === 'owning';
  }

  private get instance(): Instance {
    return this.session.instance;
  }

  /** Waits while another session owns the GTID. Null is AUTOMATIC. */
  *claim(gtid: Gtid | null): Task<void> {
    this.release();
    if (gtid === null) return;
    const binlog = requireBinlog(this.instance);
    const { owned } = this.instance.components.get(GtidOwners);
    const text = gtidText(gtid);
    while (owned.has(text) && !binlog.executed.has(gtid)) {
      yield delay(this.instance.clock, OWNER_POLL_MS, 'Waiting for GTID to be committed');
    }
    this.gtid = gtid;
    this.state = this.isExecuted ? 'skipping' : 'owning';
    this.session.variables.gtid_next = text;
    if (this.state === 'skipping') return;
    owned.set(text, gtid);
    binlog.sessionOf(this.session).gtid = gtid;
  }

  endTransaction(): void {
    if (this.state === 'owning' && this.gtid !== null) {
      this.instance.components.get(GtidOwners).owned.delete(gtidText(this.gtid));
      requireBinlog(this.instance).sessionOf(this.session).gtid = null;
    }
    this.state = 'used';
  }

  release(): void {
    this.endTransaction();
    this.state = 'automatic';
    this.gtid = null;
    this.session.variables.gtid_next = AUTOMATIC;
  }
}
