import type { MysqlError } from '../../core/errors/mysql-error.ts';

export interface Condition {
  readonly level: 'Note' | 'Warning' | 'Error';
  readonly error: MysqlError;
}

/** What SHOW WARNINGS shows: the conditions of the last statement. */
export class Diagnostics {
  conditions: Condition[] = [];
  /** These count on past `max_error_count`, where the list stops. */
  count = 0;
  errorCount = 0;
  /** What @@warning_count and @@error_count show, since the statement that reads them has cleared the list. */
  previousCount = 0;
  previousErrorCount = 0;
  /** Set while a suspended expression retraces its steps, whose warnings have been given once. */
  muted = false;

  add(level: Condition['level'], error: MysqlError, limit: number): void {
    if (this.muted) return;
    this.count++;
    if (level === 'Error') this.errorCount++;
    if (this.conditions.length < limit) this.conditions.push({ level, error });
  }

  /** Starts an empty list, and returns what brings this one back. */
  setAside(): () => void {
    const { conditions, count, errorCount, previousCount, previousErrorCount } = this;
    this.conditions = [];
    this.count = 0;
    this.errorCount = 0;
    return () => Object.assign(this, { conditions, count, errorCount, previousCount, previousErrorCount });
  }

  clear(): void {
    this.previousCount = this.count;
    this.previousErrorCount = this.errorCount;
    if (this.count === 0) return;
    this.conditions = [];
    this.count = 0;
    this.errorCount = 0;
  }
}
