/** What the optimizer keeps: traces, histograms, hypothetical indexes, statistics and costs. */

import { Json, jsonObject } from '../../../core/json/json.ts';
import { DateTime } from '../../../core/temporal/date-time.ts';
import { jsonValueConverter } from '../../../core/types/convert.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BOOLEAN, INT, JSON_TYPE } from '../../../core/types/types.ts';
import type { Histogram } from '../../optimizer/statistics/histogram.ts';
import { HistogramStore } from '../../optimizer/statistics/histogram-store.ts';
import { HypotheticalIndexes } from '../../optimizer/statistics/hypothetical.ts';
import { mayRead } from '../../optimizer/statistics/privileges.ts';
import { TRACE_VIEW, TraceStore } from '../../optimizer/trace.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import { COST_VIEWS } from '../editable/costs.ts';
import { STATISTICS_VIEWS } from '../editable/statistics.ts';
import { column, defineView, LONG_TEXT, NAME, PHRASE, type Wanted, WORD } from './define.ts';
import { tablesIn } from './relations.ts';

const OPTIMIZER_TRACE = defineView(
  INFORMATION_SCHEMA,
  TRACE_VIEW,
  (session: Session) => session.components.get(TraceStore).read(session),
  {
    QUERY: column(LONG_TEXT, ({ query }) => query),
    TRACE: column(LONG_TEXT, ({ text }) => text),
    MISSING_BYTES_BEYOND_MAX_MEM_SIZE: column(INT, ({ missingBytes }) => missingBytes),
    INSUFFICIENT_PRIVILEGES: column(BOOLEAN, ({ lacksPrivileges }) => Number(lacksPrivileges)),
  },
);

function histogramAsJson(histogram: Histogram, type: SqlType, session: Session): Json {
  const { singleton, buckets, nullShare, samplingRate, bucketsAsked, updated } = histogram;
  const bound = jsonValueConverter(type, session);
  const listed = buckets.map(({ low, high, cumulative, distinct }) =>
    singleton ? [bound(low), cumulative] : [bound(low), bound(high), cumulative, BigInt(distinct)],
  );
  return new Json(
    jsonObject([
      ['buckets', listed],
      ['data-type', type.kind === 'integer' ? 'int' : type.kind],
      ['null-values', nullShare],
      ['collation-id', BigInt(type.collation.id)],
      ['last-updated', DateTime.fromEpochSeconds(Math.floor(updated / 1000)).format(6)],
      ['sampling-rate', samplingRate],
      ['histogram-type', singleton ? 'singleton' : 'equi-height'],
      ['number-of-buckets-specified', BigInt(bucketsAsked)],
    ]),
  );
}

/** A histogram holds a column's values, so it is shown only to those who may read the column. */
const COLUMN_STATISTICS = defineView(
  INFORMATION_SCHEMA,
  'COLUMN_STATISTICS',
  (session: Session, wanted: Wanted) =>
    [...tablesIn(session, wanted, 'SCHEMA_NAME')].flatMap((table) => {
      const { database, name, columns } = table.definition;
      return [...session.instance.components.get(HistogramStore).of(table)]
        .map(([position, histogram]) => ({ database, table: name, column: columns[position], histogram }))
        .filter((each) => mayRead(session, database, name, [each.column.name]));
    }),
  {
    SCHEMA_NAME: column(NAME, ({ database }) => database),
    TABLE_NAME: column(NAME, ({ table }) => table),
    COLUMN_NAME: column(WORD, (each) => each.column.name),
    HISTOGRAM: column(JSON_TYPE, (each, session) => histogramAsJson(each.histogram, each.column.type, session)),
  },
);

const HYPOTHETICAL_INDEXES = defineView(
  INFORMATION_SCHEMA,
  'HYPOTHETICAL_INDEXES',
  (session: Session) => session.components.get(HypotheticalIndexes).list(),
  {
    TABLE_SCHEMA: column(NAME, ({ table }) => table.definition.database),
    TABLE_NAME: column(NAME, ({ table }) => table.definition.name),
    INDEX_NAME: column(WORD, ({ definition }) => definition.name),
    NON_UNIQUE: column(INT, ({ definition }) => Number(definition.kind === 'plain')),
    COLUMN_NAMES: column(PHRASE, ({ table, definition }) =>
      definition.parts.map((part) => table.definition.columns[part.column].name).join(','),
    ),
  },
);

export const OPTIMIZER_VIEWS = [
  OPTIMIZER_TRACE,
  COLUMN_STATISTICS,
  HYPOTHETICAL_INDEXES,
  ...COST_VIEWS,
  ...STATISTICS_VIEWS,
];
