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

/** The same settings, with no warnings: for trying a conversion out. */
export function quietly(context: ConversionContext, onWarning: () => void = () => {}): ConversionContext {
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
    abortsOnWarning: false,
    rowNumber: 1,
    warn: onWarning,
    note(): void {},
  };
}
