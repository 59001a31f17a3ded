/** The Storage view. Pages hold every column, and rows that no query would show, so it takes PROCESS and SELECT. */
import { noSuchTable } from '../../../core/errors/queries.ts';
import type { Index, Table } from '../../../engine/handler.ts';
import type { FieldDescription } from '../../../engine/storage-admin.ts';
import type { Calls, IndexName, PageReport, TableName, TreeLevelReport, VersionReport } from './api.ts';
import { fieldWriter } from './cells.ts';
import { type Login, wholeTable } from './logins.ts';
import { Refusal } from './refusal.ts';

const PAGES_PER_LEVEL = 240;

export function describeTree(login: Login, name: IndexName): TreeLevelReport[] {
  return login.instance.engine.storage.describeTree(indexOf(tableOf(login, name), name), PAGES_PER_LEVEL);
}

export function describePage(login: Login, request: Calls['page']['request']): PageReport {
  const table = tableOf(login, request);
  const index = indexOf(table, request);
  const page = login.instance.engine.storage.describePage(index, request.page);
  if (page === null) throw new Refusal(404, `Page ${request.page} is not a page of the index ${index.name}.`);
  const { entries, ...header } = page;
  const write = fieldWriter(login.instance, table);
  return {
    ...header,
    clustered: index.clustered,
    columns: columnNames(table, entries[1].fields),
    records: entries.map(({ fields, ...record }) => ({ ...record, cells: fields.map(write) })),
  };
}

export function describeVersions(login: Login, request: Calls['versions']['request']): VersionReport {
  const table = tableOf(login, request);
  const versions = login.instance.engine.storage.versionsOf(table, request.page, request.heapNumber);
  const write = fieldWriter(login.instance, table);
  return {
    columns: columnNames(table, versions[0]?.fields ?? []),
    versions: versions.map(({ fields, ...version }) => ({ ...version, cells: fields.map(write) })),
  };
}

const columnNames = ({ definition }: Table, fields: readonly FieldDescription[]): string[] =>
  fields.map(({ column }) => definition.columns.at(column)?.name ?? 'DB_ROW_ID');

function tableOf({ access, instance: { engine } }: Login, { database, table: name }: TableName): Table {
  access.requireGlobal('PROCESS');
  access.require([wholeTable(database, name)]);
  const table = engine.dictionary.table(database, name);
  if (table === undefined) throw noSuchTable(database, name);
  if (engine.storage.placeOf(table).indexes[0].root === null)
    throw new Refusal(404, `The tablespace of ${name} has been discarded.`);
  return table;
}

function indexOf({ indexes }: Table, { table, index: name }: IndexName): Index {
  const index = name === null ? indexes[0] : indexes.find((each) => each.name === name);
  if (index === undefined) throw new Refusal(404, `The table ${table} has no B+tree named ${name}.`);
  return index;
}
