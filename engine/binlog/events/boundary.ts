import { EventType, type LogEvent } from './event.ts';
import { queryText } from './query.ts';

/**
 * Finds where transactions end in a stream of events. Each starts with a GTID event, and is one of:
 *
 *   a statement  |  BEGIN ... XID  |  BEGIN ... COMMIT  |  XA START ... XA_PREPARE
 */
export class TransactionBoundary {
  private state: 'outside' | 'announced' | 'begun' = 'outside';

  get isOutside(): boolean {
    return this.state === 'outside';
  }

  reset(): void {
    this.state = 'outside';
  }

  /** Returns whether the event is the last of a transaction. */
  feed(event: LogEvent): boolean {
    const wasOutside = this.isOutside;
    if (event.type === EventType.gtid || event.type === EventType.anonymousGtid) this.state = 'announced';
    else if (event.type === EventType.xid || event.type === EventType.xaPrepare) this.state = 'outside';
    else if (event.type === EventType.query) this.feedQuery(queryText(event));
    return this.isOutside && (!wasOutside || event.type === EventType.query);
  }

  private feedQuery(text: string): void {
    if (text === 'BEGIN' || text.startsWith('XA START')) this.state = 'begun';
    else if (this.state !== 'begun' || text === 'COMMIT' || text === 'ROLLBACK') this.state = 'outside';
  }
}
