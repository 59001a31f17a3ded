import type { ConversionContext } from '../../core/types/conversion-context.ts';
import type { Session } from './session.ts';

/** The session as conversions see it, but that their warnings are errors while `refuses` says so. */
export function refusingWarnings(session: Session, refuses: () => boolean): ConversionContext {
  return {
    get sqlMode() {
      return session.sqlMode;
    },
    get timeZone() {
      return session.timeZone;
    },
    get statementTime() {
      return session.statementTime;
    },
    get rowNumber() {
      return session.rowNumber;
    },
    get abortsOnWarning() {
      return refuses();
    },
    warn(error): void {
      if (refuses()) throw error;
      session.warn(error);
    },
    note: (error): void => session.note(error),
  };
}
