/** CREATE and DROP HYPOTHETICAL INDEX. They change nothing but the session, so they commit nothing and lock nothing. */

import { present } from '../../../core/assert.ts';
import { nothingToDrop } from '../../../core/errors/columns.ts';
import { notSupported } from '../../../core/errors/mysql-error.ts';
import { ambiguousHypotheticalIndex } from '../../../core/errors/optimizer.ts';
import { HypotheticalIndexes } from '../../optimizer/statistics/hypothetical.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { addIndex, draftOf } from '../ddl/draft.ts';
import { withIndexes } from '../ddl/indexes.ts';
import { qualify, sameName } from '../ddl/names.ts';
import { requireBaseTable, requireOnTable } from '../ddl/schema-change.ts';

export function createHypotheticalIndex(
  { table: written, index }: StatementOf<'create-hypothetical-index'>,
  session: Session,
): Outcome {
  if (index.parts.some(({ kind }) => kind === 'expression')) throw notSupported('hypothetical indexes on expressions');
  const name = qualify(written, session);
  const temporary = session.temporaryTables.find(name.database, name.name);
  // Its estimates tell what the table holds.
  if (temporary === undefined) requireOnTable(session, name, 'SELECT');
  const table = temporary ?? requireBaseTable(session, name);
  const indexes = session.components.get(HypotheticalIndexes);

  // It is checked as a real one would be, beside the table's other indexes of both kinds.
  const supposed = indexes.list().flatMap((each) => (each.table === table ? each.definition : []));
  const existing = [...table.definition.indexes, ...supposed];
  const draft = draftOf({ ...table.definition, indexes: existing });
  addIndex(draft, index, session);
  const columns = draft.columns.map(({ definition }) => definition);
  const all = withIndexes({ ...table.definition, columns }, draft.indexes, session).indexes;
  const added = all.find((each) => !existing.some((old) => old.name === each.name));
  indexes.add(table, present(added, 'the new index'));
  return NOTHING_CHANGED;
}

export function dropHypotheticalIndex(
  { table, name }: StatementOf<'drop-hypothetical-index'>,
  session: Session,
): Outcome {
  const indexes = session.components.get(HypotheticalIndexes);
  const owner = table === null ? null : session.findTable(session.databaseOf(table), table.name);
  const [found, another] = indexes
    .list()
    .filter((each) => sameName(each.definition.name, name) && (owner === null || each.table === owner));
  if (found === undefined) throw nothingToDrop(name);
  if (another !== undefined) throw ambiguousHypotheticalIndex(name);
  indexes.remove(found);
  return NOTHING_CHANGED;
}
