import type { MysqlError } from '../../core/errors/mysql-error.ts';
import { SqlMode } from '../../core/sql-mode.ts';
import { readDateTime } from '../../core/temporal/read-temporal.ts';
import { TimeZone } from '../../core/temporal/time-zone.ts';
import type { ConversionContext } from '../../core/types/conversion-context.ts';

export const SEEDED = { seed: 7, numRuns: 300 };

/** A context that lists what it is told, as `W1264` for a warning and `N1265` for a note. */
export function testContext(strict = false, timeZone = TimeZone.UTC): ConversionContext & { heard: string[] } {
  const heard: string[] = [];
  return {
    heard,
    sqlMode: strict ? SqlMode.DEFAULT : SqlMode.NONE,
    timeZone,
    statementTime: 1_700_000_000_000_000,
    abortsOnWarning: strict,
    rowNumber: 1,
    warn(error: MysqlError) {
      if (strict) throw error;
      heard.push(`W${error.errno}`);
    },
    note: (error: MysqlError) => void heard.push(`N${error.errno}`),
  };
}

export function dateTime(text: string) {
  const read = readDateTime(text);
  if (read === null) throw new Error(`${text} is no date`);
  return read.value;
}
