/** General tablespaces, which many tables share, and moving a table's own tablespace between servers. */
import { rowIsReferenced } from '../../../core/errors/changes.ts';
import { notSupported } from '../../../core/errors/mysql-error.ts';
import {
  noSuchTablespace,
  tableInSharedTablespace,
  tablespaceFileExists,
  transportOfTemporaryTable,
  wrongTablespaceFile,
  wrongTablespaceName,
} from '../../../core/errors/storage.ts';
import type { Task } from '../../../core/fiber.ts';
import type { SchemaChange } from '../../../engine/dictionary.ts';
import { EXCLUSIVE } from '../../../engine/metadata-locks.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { Outcome } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { allTables } from '../../system/databases.ts';
import type { StatementHandlers } from '../handler.ts';
import { enforcedReferenceTo } from './foreign-keys.ts';
import { MAX_NAME_LENGTH, type QualifiedName } from './names.ts';
import { changeSchema, lockNames, requireBaseTable, requireOnTable } from './schema-change.ts';

const RESERVED_PREFIX = 'innodb_';

/** A plain name in the data directory. Only the engine's own files have a `#`. */
const DATA_FILE = /^(?:\.\/)?(\w[\w.@-]{0,200}\.ibd)$/;

function* lockTablespaces(session: Session, ...names: string[]): Task<void> {
  session.access.requireGlobal('CREATE TABLESPACE');
  for (const name of names.toSorted()) {
    if (name === '' || name.length > MAX_NAME_LENGTH || name.startsWith(RESERVED_PREFIX) || name.includes('/'))
      throw wrongTablespaceName(name);
    yield* session.control.lockDefinition(
      session.instance.engine.metadataLocks.key('TABLESPACE', '', name),
      EXCLUSIVE,
      false,
    );
  }
}

const exists = ({ instance }: Session, name: string): boolean =>
  instance.engine.dictionary.tablespace(name) !== undefined;

function* createTablespace({ name, undo, file }: StatementOf<'create-tablespace'>, session: Session): Task<Outcome> {
  if (undo) throw notSupported('CREATE UNDO TABLESPACE');
  yield* lockTablespaces(session, name);
  if (exists(session, name)) throw tablespaceFileExists(name);
  const path = file === null ? null : DATA_FILE.exec(file)?.[1];
  if (path === undefined) throw wrongTablespaceFile(file ?? '');
  yield* changeSchema(session, (change) => change.createTablespace(name, path));
  return NOTHING_CHANGED;
}

function* dropTablespace({ name, undo }: StatementOf<'drop-tablespace'>, session: Session): Task<Outcome> {
  if (undo) throw notSupported('DROP UNDO TABLESPACE');
  yield* lockTablespaces(session, name);
  if (!exists(session, name)) throw noSuchTablespace(name);
  yield* changeSchema(session, (change) => change.dropTablespace(name));
  return NOTHING_CHANGED;
}

function* renameTablespace({ name, newName }: StatementOf<'rename-tablespace'>, session: Session): Task<Outcome> {
  const { dictionary } = session.instance.engine;
  yield* lockTablespaces(session, name, newName);
  if (!exists(session, name)) throw noSuchTablespace(name);
  if (exists(session, newName)) throw tablespaceFileExists(newName);
  const members = (): QualifiedName[] =>
    allTables(dictionary)
      .map((table) => table.definition)
      .filter(({ options }) => new Map(options).get('TABLESPACE') === name);
  yield* lockNames(session, members(), EXCLUSIVE, false);
  yield* changeSchema(session, function* (change: SchemaChange): Task<void> {
    change.renameTablespace(name, newName);
    for (const member of members()) {
      const table = requireBaseTable(session, member);
      const options = [...new Map(table.definition.options).set('TABLESPACE', newName)];
      yield* change.alterTable(table, { ...table.definition, options });
    }
  });
  return NOTHING_CHANGED;
}

/** ALTER TABLE ... DISCARD TABLESPACE and IMPORT TABLESPACE. */
export function* transportTable(
  name: QualifiedName,
  direction: 'discard-tablespace' | 'import-tablespace',
  session: Session,
): Task<Outcome> {
  if (session.temporaryTables.find(name.database, name.name)) throw transportOfTemporaryTable();
  requireOnTable(session, name, 'ALTER');
  yield* lockNames(session, [name], EXCLUSIVE);
  const table = requireBaseTable(session, name);
  if (session.instance.engine.storage.placeOf(table).kind !== 'Single') throw tableInSharedTablespace(name.name);
  if (direction === 'import-tablespace') {
    yield* changeSchema(session, (change) => change.importTablespace(table));
    return NOTHING_CHANGED;
  }
  const reference = enforcedReferenceTo(name, session);
  if (reference !== null) throw rowIsReferenced(reference);
  yield* changeSchema(session, (change) => change.discardTablespace(table));
  return NOTHING_CHANGED;
}

export const tablespaceStatements: StatementHandlers = {
  'create-tablespace': { commitsImplicitly: true, run: createTablespace },
  'drop-tablespace': { commitsImplicitly: true, run: dropTablespace },
  'rename-tablespace': { commitsImplicitly: true, run: renameTablespace },
};
