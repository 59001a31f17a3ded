/** Statements' totals, by database and digest. Times are in picoseconds, as everywhere in performance_schema. */
import { wholeToInteger } from '../../../core/integer.ts';
import { DateTime } from '../../../core/temporal/date-time.ts';
import { temporalType } from '../../../core/types/types.ts';
import { type DigestSummary, StatementStatistics } from '../../monitoring/statement-statistics.ts';
import type { Session } from '../../session/session.ts';
import { PERFORMANCE_SCHEMA } from '../databases.ts';
import { COUNT, column, defineView, LONG_TEXT, NAME, optional, type ViewColumn, WORD } from './define.ts';

type Figure = (summary: DigestSummary) => number;

const count = (read: Figure): ViewColumn<DigestSummary> => column(COUNT, read);
const timer = (read: Figure): ViewColumn<DigestSummary> =>
  column(COUNT, (summary) => wholeToInteger(Math.round(read(summary) * 1e6) * 1e3));
const moment = (read: Figure): ViewColumn<DigestSummary> =>
  column(temporalType('datetime', 6), (summary, { timeZone }) =>
    timeZone.toLocal(DateTime.fromEpochMicroseconds(Math.floor(read(summary) * 1e3))),
  );

const statisticsOf = ({ instance }: Session): StatementStatistics => instance.components.get(StatementStatistics);

export const DIGEST_SUMMARY = {
  ...defineView(
    PERFORMANCE_SCHEMA,
    'events_statements_summary_by_digest',
    (session: Session) => statisticsOf(session).summaries(),
    {
      SCHEMA_NAME: optional(NAME, ({ database }) => database),
      DIGEST: optional(WORD, ({ digest }) => digest),
      DIGEST_TEXT: optional(LONG_TEXT, ({ text }) => text),
      COUNT_STAR: count((summary) => summary.count),
      SUM_TIMER_WAIT: timer(({ total }) => total.milliseconds),
      MIN_TIMER_WAIT: timer(({ shortestMs }) => shortestMs),
      AVG_TIMER_WAIT: timer((summary) => summary.total.milliseconds / summary.count),
      MAX_TIMER_WAIT: timer(({ longestMs }) => longestMs),
      SUM_LOCK_TIME: timer(({ total }) => total.lockMilliseconds),
      SUM_ERRORS: count(({ total }) => total.errors),
      SUM_WARNINGS: count(({ total }) => total.warnings),
      SUM_ROWS_AFFECTED: count(({ total }) => total.rowsAffected),
      SUM_ROWS_SENT: count(({ total }) => total.rowsSent),
      SUM_ROWS_EXAMINED: count(({ total }) => total.rowsExamined),
      SUM_CREATED_TMP_DISK_TABLES: count(({ total }) => total.diskTables),
      SUM_CREATED_TMP_TABLES: count(({ total }) => total.internalTables),
      SUM_SELECT_FULL_JOIN: count(({ total }) => total.fullJoins),
      SUM_SELECT_RANGE: count(({ total }) => total.rangeScans),
      SUM_SELECT_SCAN: count(({ total }) => total.tableScans),
      SUM_SORT_MERGE_PASSES: count(({ total }) => total.mergePasses),
      SUM_SORT_ROWS: count(({ total }) => total.rowsSorted),
      SUM_NO_INDEX_USED: count(({ withNoIndex }) => withNoIndex),
      FIRST_SEEN: moment(({ firstSeen }) => firstSeen),
      LAST_SEEN: moment(({ lastSeen }) => lastSeen),
      QUANTILE_95: timer((summary) => summary.quantileMs(0.95)),
      QUANTILE_99: timer((summary) => summary.quantileMs(0.99)),
      QUANTILE_999: timer((summary) => summary.quantileMs(0.999)),
      QUERY_SAMPLE_TEXT: optional(LONG_TEXT, ({ sampleText }) => sampleText),
      QUERY_SAMPLE_SEEN: moment(({ sampleSeen }) => sampleSeen),
      QUERY_SAMPLE_TIMER_WAIT: timer(({ longestMs }) => longestMs),
    },
  ),
  truncate: (session: Session): void => statisticsOf(session).clearSummaries(),
};
