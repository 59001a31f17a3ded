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

class Detached implements ConversionContext {
  readonly abortsOnWarning: boolean;
  readonly rowNumber = 1;
  private readonly context: ConversionContext;

  constructor(context: ConversionContext, abortsOnWarning: boolean) {
    this.context = context;
    this.abortsOnWarning = abortsOnWarning;
  }

  get sqlMode(): SqlMode {
    return this.context.sqlMode;
  }

  get timeZone(): TimeZone {
    return this.context.timeZone;
  }

  get statementTime(): number {
    return this.context.statementTime;
  }

  warn(error: MysqlError): void {
    if (this.abortsOnWarning) throw error;
  }

  note(): void {}
}

/** The same settings, with no warnings: for trying a conversion out. */
export const quietly = (context: ConversionContext): ConversionContext => new Detached(context, false);

/** The same settings, with every warning an error. */
export const throwingWarnings = (context: ConversionContext): ConversionContext => new Detached(context, true);
