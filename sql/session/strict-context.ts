import type { SqlMode } from '../../core/sql-mode.ts';
import type { TimeZone } from '../../core/temporal/time-zone.ts';
import type { ConversionContext } from '../../core/types/conversion-context.ts';
import type { Session } from './session.ts';

/** The session as conversions see it, but that their warnings are errors while `refuses` says so. */
export function refusingWarnings(session: Session, refuses: () => boolean): ConversionContext {
  return {
    get sqlMode(): SqlMode {
      return session.sqlMode;
    },
    get timeZone(): TimeZone {
      return session.timeZone;
    },
    get statementTime(): number {
      return session.statementTime;
    },
    get rowNumber(): number {
      return session.rowNumber;
    },
    get abortsOnWarning(): boolean {
      return refuses();
    },
    warn(error): void {
      if (refuses()) throw error;
      session.warn(error);
    },
    note: (error): void => session.note(error),
  };
}
