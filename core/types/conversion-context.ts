import type { MysqlError } from '../errors/mysql-error.ts';
import type { SqlMode } from '../sql-mode.ts';
import type { TimeZone } from '../temporal/time-zone.ts';

/** What conversions need of a session. They read it at each call, so a cached plan sees the current statement. */
export interface ConversionContext {
  readonly sqlMode: SqlMode;
  readonly timeZone: TimeZone;
  /** When the statement began, in microseconds since 1970. It gives a TIME its date. */
  readonly statementTime: number;
  /** True in a strict data change without IGNORE. MySQL words some faults differently there. */
  readonly abortsOnWarning: boolean;
  /** The row being stored, from 1, for messages. */
  readonly rowNumber: number;
  /** Records a warning, or throws it when `abortsOnWarning`. */
  warn(error: MysqlError): void;
  note(error: MysqlError): void;
}

function detached(context: ConversionContext, abortsOnWarning: boolean): ConversionContext {
  return {
    get sqlMode(): SqlMode {
      return context.sqlMode;
    },
    get timeZone(): TimeZone {
      return context.timeZone;
    },
    get statementTime(): number {
      return context.statementTime;
    },
    abortsOnWarning,
    rowNumber: 1,
    warn(error: MysqlError): void {
      if (abortsOnWarning) throw error;
    },
    note(): void {},
  };
}

/** The same settings, with no warnings: for trying a conversion out. */
export const quietly = (context: ConversionContext): ConversionContext => detached(context, false);

/** The same settings, with every warning an error. */
export const throwingWarnings = (context: ConversionContext): ConversionContext => detached(context, true);
