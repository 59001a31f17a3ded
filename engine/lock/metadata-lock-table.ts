/**
 * The metadata locks of one server: a queue for each name in use.
 *
 * A queue keeps a mask of the modes granted and of those waiting, so that a request that meets neither is granted with
 * two tests and no allocation. Idle queues stay for the next statement, and are swept when there are many.
 */
import type { Clock } from '../../core/clock.ts';
import { deadlock, lockWaitTimeout } from '../../core/errors/locks.ts';
import type { Resume, Task, Wait } from '../../core/fiber.ts';
import type { Client } from '../handler.ts';
import {
  type MetadataDuration,
  type MetadataKey,
  type MetadataLockDescription,
  type MetadataLockHolder,
  type MetadataLocks,
  type MetadataMode,
  type MetadataNamespace,
  SHARED_UPGRADABLE,
} from '../metadata-locks.ts';

const FIRST_SWEEP_AT = 1024;

const WAIT_STATES: Record<MetadataNamespace, string> = {
  GLOBAL: 'Waiting for global read lock',
  COMMIT: 'Waiting for commit lock',
  'BACKUP LOCK': 'Waiting for backup lock',
  SCHEMA: 'Waiting for schema metadata lock',
  TABLESPACE: 'Waiting for tablespace metadata lock',
  TABLE: 'Waiting for table metadata lock',
  FUNCTION: 'Waiting for stored function metadata lock',
  PROCEDURE: 'Waiting for stored procedure metadata lock',
  TRIGGER: 'Waiting for trigger metadata lock',
  EVENT: 'Waiting for event metadata lock',
  'USER LEVEL LOCK': 'User lock',
};

const covers = (held: MetadataMode, wanted: MetadataMode): boolean =>
  (held.conflicts & wanted.conflicts) === wanted.conflicts;

const bitOrder = (mode: MetadataMode): number => 31 - Math.clz32(mode.bit);

class Key implements MetadataKey {
  readonly namespace: MetadataNamespace;
  readonly database: string;
  readonly name: string;
  queue: Queue | null = null;

  constructor(namespace: MetadataNamespace, database: string, name: string) {
    this.namespace = namespace;
    this.database = database;
    this.name = name;
  }
}

/** A granted lock or a request. Its holder uses the object again. */
class Ticket {
  readonly holder: Holder;
  queue: Queue;
  mode: MetadataMode;
  duration: MetadataDuration;
  /** Its place among the queue's granted tickets. */
  position = 0;

  constructor(holder: Holder, queue: Queue, mode: MetadataMode, duration: MetadataDuration) {
    this.holder = holder;
    this.queue = queue;
    this.mode = mode;
    this.duration = duration;
  }
}

class Queue {
  readonly key: Key;
  readonly granted: Ticket[] = [];
  readonly waiting: Request[] = [];
  grantedModes = 0;
  swept = false;
  private readonly grantedCounts = new Int32Array(16);

  constructor(key: Key) {
    this.key = key;
  }

  /** The holders that keep a request waiting. */
  blockers(holder: Holder, mode: MetadataMode): Holder[] {
    const found: Holder[] = [];
    let covered = false;
    for (const ticket of this.granted) {
      if (ticket.holder === holder) covered ||= covers(ticket.mode, mode);
      else if (ticket.mode.bit & mode.conflicts) found.push(ticket.holder);
    }
    if (covered) return found;
    for (const { ticket } of this.waiting) {
      if (ticket.holder !== holder && ticket.mode.bit & mode.yieldsTo) found.push(ticket.holder);
    }
    return found;
  }

  admits(holder: Holder, mode: MetadataMode): boolean {
    if ((this.grantedModes & mode.conflicts) === 0 && this.waiting.length === 0) return true;
    return this.blockers(holder, mode).length === 0;
  }

  grant(ticket: Ticket): void {
    ticket.position = this.granted.push(ticket) - 1;
    this.grantedCounts[bitOrder(ticket.mode)]++;
    this.grantedModes |= ticket.mode.bit;
    ticket.holder.tickets.push(ticket);
  }

  revoke(ticket: Ticket): void {
    const last = this.granted.pop();
    if (last !== undefined && last !== ticket) {
      this.granted[ticket.position] = last;
      last.position = ticket.position;
    }
    if (--this.grantedCounts[bitOrder(ticket.mode)] === 0) this.grantedModes &= ~ticket.mode.bit;
    if (this.waiting.length > 0) this.grantWaiting();
  }

  grantWaiting(): void {
    for (const request of [...this.waiting]) {
      if (request.ticket.holder.request !== request) continue;
      if (!this.admits(request.ticket.holder, request.ticket.mode)) continue;
      this.grant(request.ticket);
      request.finish(undefined);
    }
  }
}

class Request implements Wait {
  readonly state: string;
  readonly ticket: Ticket;
  private readonly clock: Clock;
  private readonly timeoutSeconds: number;
  private resume: Resume | null = null;
  private cancelTimer: (() => void) | null = null;

  constructor(ticket: Ticket, clock: Clock, timeoutSeconds: number) {
    this.state = WAIT_STATES[ticket.queue.key.namespace];
    this.ticket = ticket;
    this.clock = clock;
    this.timeoutSeconds = timeoutSeconds;
  }

  /** A deadlock's victim is the request that is cheapest to repeat: a query rather than DDL. */
  get weight(): number {
    const { namespace } = this.ticket.queue.key;
    if (namespace === 'USER LEVEL LOCK') return 1;
    return namespace === 'GLOBAL' || this.ticket.mode.bit >= SHARED_UPGRADABLE.bit ? 2 : 0;
  }

  begin(resume: Resume): void {
    const { holder, queue } = this.ticket;
    this.resume = resume;
    this.cancelTimer = this.clock.after(this.timeoutSeconds * 1000, () => this.fail(lockWaitTimeout()));
    holder.request = this;
    queue.waiting.push(this);
    while (holder.request === this) {
      const cycle = this.pathTo(holder, new Set());
      if (cycle === null) break;
      cycle.reduce((victim, request) => (request.weight < victim.weight ? request : victim)).fail(deadlock());
    }
  }

  cancel(): void {
    this.resume = null;
    this.fail(undefined);
  }

  finish(error: Error | undefined): void {
    const { holder, queue } = this.ticket;
    holder.request = null;
    queue.waiting.splice(queue.waiting.indexOf(this), 1);
    this.cancelTimer?.();
    this.resume?.(error);
  }

  private fail(error: Error | undefined): void {
    this.finish(error);
    this.ticket.queue.grantWaiting();
  }

  private pathTo(target: Holder, visited: Set<Holder>): Request[] | null {
    const { holder, queue, mode } = this.ticket;
    visited.add(holder);
    for (const blocker of queue.blockers(holder, mode)) {
      if (blocker === target) return [this];
      const rest = visited.has(blocker) ? null : blocker.request?.pathTo(target, visited);
      if (rest) return [this, ...rest];
    }
    return null;
  }
}

class Holder implements MetadataLockHolder {
  readonly client: Client;
  readonly tickets: Ticket[] = [];
  request: Request | null = null;
  private readonly table: MetadataLockTable;
  private readonly spare: Ticket[] = [];

  constructor(table: MetadataLockTable, client: Client) {
    this.table = table;
    this.client = client;
  }

  tryAcquire(key: MetadataKey, mode: MetadataMode, duration: MetadataDuration): boolean {
    const queue = this.table.queueOf(key);
    if (duration !== 'EXPLICIT') {
      for (const ticket of this.tickets) {
        if (ticket.queue === queue && ticket.duration === duration && covers(ticket.mode, mode)) return true;
      }
    }
    if (!queue.admits(this, mode)) return false;
    queue.grant(this.newTicket(queue, mode, duration));
    return true;
  }

  *acquire(key: MetadataKey, mode: MetadataMode, duration: MetadataDuration, timeoutSeconds?: number): Task<void> {
    if (this.tryAcquire(key, mode, duration)) return;
    const seconds = timeoutSeconds ?? this.client.variables.lock_wait_timeout;
    if (seconds === 0) throw lockWaitTimeout();
    yield new Request(this.newTicket(this.table.queueOf(key), mode, duration), this.table.clock, seconds);
  }

  holds(key: MetadataKey, mode: MetadataMode): boolean {
    const queue = this.table.queueOf(key);
    return this.tickets.some((ticket) => ticket.queue === queue && covers(ticket.mode, mode));
  }

  releaseStatement(): void {
    for (let at = this.tickets.length - 1; at >= 0; at--) {
      if (this.tickets[at].duration === 'STATEMENT') this.releaseAt(at);
    }
  }

  releaseTransaction(): void {
    for (let at = this.tickets.length - 1; at >= 0; at--) {
      if (this.tickets[at].duration !== 'EXPLICIT') this.releaseAt(at);
    }
  }

  release(key: MetadataKey, mode: MetadataMode): void {
    const queue = this.table.queueOf(key);
    const at = this.tickets.findLastIndex(
      (ticket) => ticket.queue === queue && ticket.mode === mode && ticket.duration === 'EXPLICIT',
    );
    if (at >= 0) this.releaseAt(at);
  }

  releaseAll(): void {
    while (this.tickets.length > 0) this.releaseAt(this.tickets.length - 1);
  }

  private releaseAt(at: number): void {
    const { tickets } = this;
    const ticket = tickets[at];
    tickets[at] = tickets[tickets.length - 1];
    tickets.pop();
    ticket.queue.revoke(ticket);
    this.spare.push(ticket);
  }

  private newTicket(queue: Queue, mode: MetadataMode, duration: MetadataDuration): Ticket {
    const ticket = this.spare.pop();
    if (ticket === undefined) return new Ticket(this, queue, mode, duration);
    ticket.queue = queue;
    ticket.mode = mode;
    ticket.duration = duration;
    return ticket;
  }
}

export class MetadataLockTable implements MetadataLocks {
  readonly global = new Key('GLOBAL', '', '');
  readonly commit = new Key('COMMIT', '', '');
  readonly backup = new Key('BACKUP LOCK', '', '');
  readonly clock: Clock;
  private readonly queues = new Map<string, Queue>();
  private sweepAt = FIRST_SWEEP_AT;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  key(namespace: MetadataNamespace, database: string, name: string): MetadataKey {
    return new Key(namespace, database, name);
  }

  newHolder(client: Client): MetadataLockHolder {
    return new Holder(this, client);
  }

  owners(key: MetadataKey): number[] {
    return [...new Set(this.queueOf(key).granted.map((ticket) => ticket.holder.client.id))];
  }

  describe(): MetadataLockDescription[] {
    const describe = ({ queue, mode, duration, holder }: Ticket, granted: boolean): MetadataLockDescription => ({
      key: queue.key,
      mode: mode.name,
      duration,
      granted,
      clientId: holder.client.id,
    });
    return [...this.queues.values()].flatMap((queue) => [
      ...queue.granted.map((ticket) => describe(ticket, true)),
      ...queue.waiting.map((request) => describe(request.ticket, false)),
    ]);
  }

  queueOf(metadataKey: MetadataKey): Queue {
    const key = metadataKey as Key;
    if (key.queue === null || key.queue.swept) key.queue = this.lookUp(key);
    return key.queue;
  }

  private lookUp(key: Key): Queue {
    const name = `${key.namespace}\0${key.database}\0${key.name}`;
    let queue = this.queues.get(name);
    if (queue !== undefined) return queue;
    if (this.queues.size >= this.sweepAt) this.sweep();
    queue = new Queue(key);
    this.queues.set(name, queue);
    return queue;
  }

  private sweep(): void {
    for (const [name, queue] of this.queues) {
      if (queue.granted.length > 0 || queue.waiting.length > 0) continue;
      queue.swept = true;
      this.queues.delete(name);
    }
    this.sweepAt = Math.max(FIRST_SWEEP_AT, 2 * this.queues.size);
  }
}
