/** mysql.innodb_table_stats and innodb_index_stats. FLUSH TABLE hands a table's edited rows to the engine. */
import { DateTime } from '../../../core/temporal/date-time.ts';
import { temporalType, varcharType } from '../../../core/types/types.ts';
import type { IndexStatistics } from '../../../engine/engine.ts';
import type { Index, Table } from '../../../engine/handler.ts';
import type { Values } from '../../executor/spill/row-store.ts';
import type { Instance } from '../../session/instance.ts';
import { allTables } from '../databases.ts';
import { COUNT, NAME } from '../views/define.ts';
import { EditableTable, editableView, type Layout, systemColumn } from './editable-table.ts';

const TABLE_COLUMNS = [
  systemColumn('database_name', NAME),
  systemColumn('table_name', varcharType(199, NAME.collation)),
];
const LAST_UPDATE = systemColumn('last_update', temporalType('timestamp', 0));

const TABLE_STATS: Layout = {
  name: 'innodb_table_stats',
  columns: [
    ...TABLE_COLUMNS,
    LAST_UPDATE,
    systemColumn('n_rows', COUNT),
    systemColumn('clustered_index_size', COUNT),
    systemColumn('sum_of_other_index_sizes', COUNT),
  ],
  key: [0, 1],
};

const INDEX_STATS: Layout = {
  name: 'innodb_index_stats',
  columns: [
    ...TABLE_COLUMNS,
    systemColumn('index_name', NAME),
    LAST_UPDATE,
    systemColumn('stat_name', NAME),
    systemColumn('stat_value', COUNT),
    systemColumn('sample_size', COUNT, true),
    systemColumn('stat_description', varcharType(1024, NAME.collation)),
  ],
  key: [0, 1, 2, 4],
};

const N_ROWS = 3;
const STAT_VALUE = 5;

const prefixName = (at: number): string => `n_diff_pfx${String(at + 1).padStart(2, '0')}`;

export class EditableStatistics {
  readonly tables: EditableTable;
  readonly indexes: EditableTable;
  private readonly instance: Instance;

  constructor(instance: Instance) {
    this.instance = instance;
    this.tables = new EditableTable(TABLE_STATS, (prefix) =>
      this.tablesNamed(prefix).map((table) => this.tableRow(table)),
    );
    this.indexes = new EditableTable(INDEX_STATS, (prefix) =>
      this.tablesNamed(prefix).flatMap((table) => this.indexRows(table)),
    );
  }

  /** `name` is a database and a table, or empty for all tables. A figure whose row has been deleted stays as it is. */
  apply(name: readonly string[]): void {
    const { engine } = this.instance;
    for (const table of this.tablesNamed(name)) {
      const key = [table.definition.database, table.definition.name];
      if (!this.tables.hasEdits(key) && !this.indexes.hasEdits(key)) continue;
      const old = engine.statisticsOf(table);
      const [rows = old.rows, clusteredPages = old.clusteredPages, secondaryPages = old.secondaryPages] =
        this.tables.rows(key)[0]?.slice(N_ROWS).map(Number) ?? [];
      const indexes = table.indexes.map((index, at) => this.editedIndex(key, index, old.indexes[at]));
      this.tables.forgetEdits(key);
      this.indexes.forgetEdits(key);
      engine.replaceStatistics(table, {
        rows,
        clusteredPages,
        secondaryPages,
        indexes,
        updated: Math.floor(this.instance.clock.now() / 1000),
      });
    }
  }

  private editedIndex(table: Values, index: Index, old: IndexStatistics): IndexStatistics {
    const figure = (name: string, otherwise: number): number =>
      Number(this.indexes.rows([...table, index.name, name])[0]?.[STAT_VALUE] ?? otherwise);
    return {
      pages: figure('size', old.pages),
      leafPages: figure('n_leaf_pages', old.leafPages),
      distinct: old.distinct.map((count, at) => figure(prefixName(at), count)),
      sampledPages: old.sampledPages,
    };
  }

  private tablesNamed([database, name]: Values): Table[] {
    const { dictionary } = this.instance.engine;
    if (typeof database !== 'string') return allTables(dictionary);
    return typeof name === 'string' ? [dictionary.table(database, name) ?? []].flat() : dictionary.tables(database);
  }

  private tableRow(table: Table): Values {
    const { rows, clusteredPages, secondaryPages, updated } = this.instance.engine.statisticsOf(table);
    return [
      table.definition.database,
      table.definition.name,
      DateTime.fromEpochSeconds(updated),
      rows,
      clusteredPages,
      secondaryPages,
    ];
  }

  private indexRows(table: Table): Values[] {
    const { database, name, columns } = table.definition;
    const { indexes, updated } = this.instance.engine.statisticsOf(table);
    return table.indexes.flatMap((index, position) => {
      const { distinct, pages, leafPages, sampledPages } = indexes[position];
      const names = index.parts.map(({ column }) => columns[column]?.name ?? 'DB_ROW_ID');
      // A unique index tells its rows apart without the clustered key.
      const prefixes =
        index.unique && index.definition !== null ? distinct.slice(0, index.declaredPartCount) : distinct;
      const figures = [
        ...prefixes.map((count, at) => [prefixName(at), count, sampledPages, names.slice(0, at + 1).join(',')]),
        ['n_leaf_pages', leafPages, null, 'Number of leaf pages in the index'],
        ['size', pages, null, 'Number of pages in the index'],
      ];
      return figures.map((figure) => [database, name, index.name, DateTime.fromEpochSeconds(updated), ...figure]);
    });
  }
}

export const STATISTICS_VIEWS = [
  editableView(TABLE_STATS, ({ instance }) => instance.components.get(EditableStatistics).tables),
  editableView(INDEX_STATS, ({ instance }) => instance.components.get(EditableStatistics).indexes),
];
