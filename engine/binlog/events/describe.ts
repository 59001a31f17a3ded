/** Events in words, as SHOW BINLOG EVENTS gives them. */
import { gtidText } from '../../../core/gtid-set.ts';
import { xidText } from '../../xa.ts';
import { readIntvar, readUserVariable } from './context.ts';
import {
  FORMAT_VERSION,
  readFormatDescription,
  readGtid,
  readPreviousGtids,
  readRotate,
  readXaPrepare,
  readXid,
} from './control.ts';
import { EventType, type LogEvent } from './event.ts';
import { readQuery } from './query.ts';
import { RowsFlag, readRows, readTableMap } from './rows.ts';

type Describer = (event: LogEvent) => string;

/** Reads the event, then words it. */
const from =
  <Fields>(read: (event: LogEvent) => Fields, word: (fields: Fields) => string): Describer =>
  (event) =>
    word(read(event));

const rows = from(
  readRows,
  ({ tableId, flags }) => `table_id: ${tableId}${flags & RowsFlag.endsStatement ? ' flags: STMT_END_F' : ''}`,
);
const query = from(readQuery, ({ database, text }) => {
  const sql = Buffer.from(text, 'latin1').toString();
  return database === '' ? sql : `use \`${database.replaceAll('`', '``')}\`; ${sql}`;
});
const nothing: Describer = () => '';

const EVENTS = new Map<number, readonly [name: string, describe: Describer]>([
  [EventType.query, ['Query', query]],
  [EventType.stop, ['Stop', nothing]],
  [EventType.rotate, ['Rotate', from(readRotate, ({ file, position }) => `${file};pos=${position}`)]],
  [EventType.intvar, ['Intvar', from(readIntvar, ({ name, value }) => `${name.toUpperCase()}=${value}`)]],
  [EventType.rand, ['RAND', nothing]],
  [
    EventType.userVariable,
    ['User var', from(readUserVariable, ({ name, value }) => `@\`${name}\`=${value ?? 'NULL'}`)],
  ],
  [
    EventType.formatDescription,
    [
      'Format_desc',
      from(readFormatDescription, ({ serverVersion }) => `Server ver: ${serverVersion}, Binlog ver: ${FORMAT_VERSION}`),
    ],
  ],
  [EventType.xid, ['Xid', from(readXid, (xid) => `COMMIT /* xid=${xid} */`)]],
  [
    EventType.tableMap,
    ['Table_map', from(readTableMap, ({ id, database, name }) => `table_id: ${id} (${database}.${name})`)],
  ],
  [EventType.writeRowsV1, ['Write_rows_v1', rows]],
  [EventType.updateRowsV1, ['Update_rows_v1', rows]],
  [EventType.deleteRowsV1, ['Delete_rows_v1', rows]],
  [EventType.rowsQuery, ['Rows_query', nothing]],
  [EventType.writeRows, ['Write_rows', rows]],
  [EventType.updateRows, ['Update_rows', rows]],
  [EventType.deleteRows, ['Delete_rows', rows]],
  [EventType.gtid, ['Gtid', from(readGtid, (gtid) => `SET @@SESSION.GTID_NEXT= '${gtidText(gtid)}'`)]],
  [EventType.anonymousGtid, ['Anonymous_Gtid', () => "SET @@SESSION.GTID_NEXT= 'ANONYMOUS'"]],
  [EventType.previousGtids, ['Previous_gtids', from(readPreviousGtids, String)]],
  [EventType.xaPrepare, ['XA_prepare', from(readXaPrepare, ({ name }) => `XA PREPARE ${xidText(name)}`)]],
]);

export function eventName({ type }: LogEvent): string {
  return EVENTS.get(type)?.[0] ?? `Unknown type ${type}`;
}

export function describeEvent(event: LogEvent): string {
  return EVENTS.get(event.type)?.[1](event) ?? '';
}
