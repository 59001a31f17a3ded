interface NamedEvent {
  readonly database: string;
  readonly name: string;
}

/** Ties the statements that change events to the scheduler, and the scheduler to the catalog. */
export class EventBoard {
  /** When each event last began since the server started, by `eventKey`. */
  readonly lastRuns = new Map<string, number>();
  onChange: (() => void) | null = null;

  /** `event` has taken the place of `old`, and inherits its last run. Either may be missing. */
  replaced(old: NamedEvent | null, event: NamedEvent | null): void {
    const lastRun = old === null ? undefined : this.lastRuns.get(eventKey(old));
    // DROP DATABASE leaves its events' runs behind, so even a new event's name may have one.
    for (const each of [old, event]) if (each !== null) this.lastRuns.delete(eventKey(each));
    if (event !== null && lastRun !== undefined) this.lastRuns.set(eventKey(event), lastRun);
    this.onChange?.();
  }
}

export const eventKey = ({ database, name }: NamedEvent): string => `${database}.${name.toLowerCase()}`;
