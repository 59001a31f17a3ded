/** Ties the statements that change events to the scheduler, and the scheduler to the catalog. */
export class EventBoard {
  /** When each event last began since the server started, by `eventKey`. */
  readonly lastRuns = new Map<string, number>();
  onChange: (() => void) | null = null;
}

export const eventKey = ({ database, name }: { database: string; name: string }): string =>
  `${database}.${name.toLowerCase()}`;
