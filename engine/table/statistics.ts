/** A table's statistics: sampled from its trees, kept in the notebook, and refreshed once a tenth of its rows change. */
import { sampleTree } from '../btree/estimate.ts';
import { optionOf } from '../dictionary/compatibility.ts';
import { Note } from '../dictionary/notebook.ts';
import type { IndexStatistics, StoredStatistics } from '../engine.ts';
import type { EngineContext } from '../runtime/context.ts';
import type { EngineTable } from './table.ts';
import type { TableIndex } from './table-index.ts';

/** A refresh drops the table's cached plans, so a small busy table waits this long for its next, unless it has doubled. */
const REFRESH_INTERVAL_SECONDS = 10;
const NOTABLE_GROWTH = 100;

const unsampled = (index: TableIndex): IndexStatistics => ({
  pages: 1,
  leafPages: 1,
  distinct: index.parts.map(() => 0),
  sampledPages: 1,
});

export function statisticsOf({ state, indexes }: EngineTable): StoredStatistics {
  return {
    rows: state.sampledRows,
    clusteredPages: state.clusteredPages,
    secondaryPages: state.secondaryPages,
    indexes: indexes.map((index) => state.indexStatistics.get(index.place.id) ?? unsampled(index)),
    updated: state.sampledAt,
  };
}

export function refreshStatistics(table: EngineTable): void {
  const indexes = table.indexes.map(sample);
  const rows = indexes[0].distinct[indexes[0].distinct.length - 1];
  const updated = Math.floor(table.context.clock.now() / 1000);
  replaceStatistics(table, { rows, ...pageCounts(indexes), indexes, updated });
}

/** After an index was built or dropped. A new one is only as good as the row count that goes with it. */
export function sampleNewIndexes(table: EngineTable): void {
  const { state } = table;
  if (table.indexes.some((index) => !state.indexStatistics.has(index.place.id))) refreshStatistics(table);
  else if (table.indexes.length < state.indexStatistics.size) {
    const { rows } = state;
    const known = statisticsOf(table);
    replaceStatistics(table, { ...known, ...pageCounts(known.indexes) });
    state.rows = rows;
  }
}

export function replaceStatistics(table: EngineTable, statistics: StoredStatistics): void {
  adopt(table, statistics);
  table.state.version++;
  table.state.changesSinceSample = 0;
  if (table.definition.temporary) return;
  for (const [at, { place }] of table.indexes.entries()) {
    table.context.notebook.put(Note.indexStatistics, place.id, JSON.stringify(statistics.indexes[at]));
  }
  saveRowCount(table);
}

export function saveRowCount(table: EngineTable): void {
  const { rows: liveRows, changesSinceSample } = table.state;
  const note = { ...statisticsOf(table), indexes: undefined, liveRows, changesSinceSample };
  table.context.notebook.put(Note.tableStatistics, table.id, JSON.stringify(note));
}

export function loadStatistics(table: EngineTable): void {
  const { notebook } = table.context;
  const text = notebook.get(Note.tableStatistics, table.id);
  if (text === null) return;
  const note = JSON.parse(text);
  const indexes = table.indexes.map(
    (index) => JSON.parse(notebook.get(Note.indexStatistics, index.place.id) ?? 'null') ?? unsampled(index),
  );
  adopt(table, { ...note, indexes });
  table.state.rows = note.liveRows;
  table.state.changesSinceSample = note.changesSinceSample;
}

/** Refreshes one table that is due, and returns whether there was one. */
export function refreshStaleTable(context: EngineContext): boolean {
  const now = context.clock.now() / 1000;
  for (const state of context.staleStatistics) {
    const table = context.tables.get(state.id);
    const wanted = table !== undefined && state.isStale && table.counters === context.rows && refreshesItself(table);
    const hasDoubled = state.rows > 2 * state.sampledRows + NOTABLE_GROWTH;
    if (wanted && !hasDoubled && now < state.sampledAt + REFRESH_INTERVAL_SECONDS) continue;
    context.staleStatistics.delete(state);
    state.awaitsSample = false;
    if (!wanted) continue;
    refreshStatistics(table);
    return true;
  }
  return false;
}

function refreshesItself({ definition, context }: EngineTable): boolean {
  const option = optionOf(definition, 'STATS_AUTO_RECALC');
  return option === '1' || (option !== '0' && context.settings.innodb_stats_auto_recalc);
}

function sample(index: TableIndex): IndexStatistics {
  const { definition, context } = index.table;
  const pages =
    Number(optionOf(definition, 'STATS_SAMPLE_PAGES')) || context.settings.innodb_stats_persistent_sample_pages;
  const { distinct, leafPages, totalPages, sampledPages } = sampleTree(index.tree, index.parts.length, pages);
  return { pages: totalPages, leafPages, distinct, sampledPages: Math.max(...sampledPages) };
}

function pageCounts([clustered, ...others]: readonly IndexStatistics[]): {
  clusteredPages: number;
  secondaryPages: number;
} {
  return { clusteredPages: clustered.pages, secondaryPages: others.reduce((sum, index) => sum + index.pages, 0) };
}

function adopt({ state, indexes }: EngineTable, statistics: StoredStatistics): void {
  state.rows = statistics.rows;
  state.sampledRows = statistics.rows;
  state.clusteredPages = statistics.clusteredPages;
  state.secondaryPages = statistics.secondaryPages;
  state.sampledAt = statistics.updated;
  state.indexStatistics.clear();
  for (const [at, { place }] of indexes.entries()) state.indexStatistics.set(place.id, statistics.indexes[at]);
}
