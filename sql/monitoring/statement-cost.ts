import type { Session } from '../session/session.ts';

/** What one statement cost, or many. */
export class StatementCost {
  milliseconds = 0;
  lockMilliseconds = 0;
  errors = 0;
  warnings = 0;
  rowsAffected = 0;
  rowsSent = 0;
  rowsExamined = 0;
  diskTables = 0;
  internalTables = 0;
  fullJoins = 0;
  rangeScans = 0;
  tableScans = 0;
  mergePasses = 0;
  rowsSorted = 0;

  /** Notes where the session's running totals stand. It counts as failed until it is known not to have. */
  begin({ status, transaction, instance }: Session): void {
    this.milliseconds = instance.clock.monotonic();
    this.lockMilliseconds = transaction.lockWaitMs;
    this.errors = 1;
    this.rowsAffected = 0;
    this.rowsSent = 0;
    this.rowsExamined = transaction.rowsRead;
    this.diskTables = status.Created_tmp_disk_tables;
    this.internalTables = status.Created_tmp_tables;
    this.fullJoins = status.Select_full_join;
    this.rangeScans = status.Select_range;
    this.tableScans = status.Select_scan;
    this.mergePasses = status.Sort_merge_passes;
    this.rowsSorted = status.Sort_rows;
  }

  /** Turns what `begin` noted into differences. */
  end({ status, transaction, instance, diagnostics }: Session): void {
    this.milliseconds = instance.clock.monotonic() - this.milliseconds;
    this.lockMilliseconds = transaction.lockWaitMs - this.lockMilliseconds;
    this.warnings = diagnostics.count - diagnostics.errorCount;
    this.rowsExamined = transaction.rowsRead - this.rowsExamined;
    this.diskTables = growth(this.diskTables, status.Created_tmp_disk_tables);
    this.internalTables = growth(this.internalTables, status.Created_tmp_tables);
    this.fullJoins = growth(this.fullJoins, status.Select_full_join);
    this.rangeScans = growth(this.rangeScans, status.Select_range);
    this.tableScans = growth(this.tableScans, status.Select_scan);
    this.mergePasses = growth(this.mergePasses, status.Sort_merge_passes);
    this.rowsSorted = growth(this.rowsSorted, status.Sort_rows);
  }

  add(cost: StatementCost): void {
    this.milliseconds += cost.milliseconds;
    this.lockMilliseconds += cost.lockMilliseconds;
    this.errors += cost.errors;
    this.warnings += cost.warnings;
    this.rowsAffected += cost.rowsAffected;
    this.rowsSent += cost.rowsSent;
    this.rowsExamined += cost.rowsExamined;
    this.diskTables += cost.diskTables;
    this.internalTables += cost.internalTables;
    this.fullJoins += cost.fullJoins;
    this.rangeScans += cost.rangeScans;
    this.tableScans += cost.tableScans;
    this.mergePasses += cost.mergePasses;
    this.rowsSorted += cost.rowsSorted;
  }

  get usedNoIndex(): boolean {
    return this.tableScans + this.fullJoins > 0;
  }
}

/** FLUSH STATUS may have zeroed a counter meanwhile. */
const growth = (before: number, after: number): number => (after < before ? after : after - before);
