/** The catalog of indexes and constraints. */
import { BIGINT, INT } from '../../../core/types/types.ts';
import type { Table } from '../../../engine/handler.ts';
import type {
  CheckDefinition,
  ColumnDefinition,
  ForeignKeyDefinition,
  IndexDefinition,
  KeyPart,
  TableDefinition,
} from '../../../engine/schema.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import { indexStartingWith } from '../definitions/keys.ts';
import type { ViewColumn, Wanted } from './define.ts';
import {
  CATALOG,
  column,
  defineView,
  fixed,
  LONG_TEXT,
  NAME,
  optional,
  PHRASE,
  POSITION,
  WORD,
  yesOrNo,
} from './define.ts';
import type { Relation } from './relations.ts';
import { relationsIn, shownRelation, tablesIn } from './relations.ts';

interface ListedPart {
  readonly table: Table;
  readonly index: IndexDefinition;
  readonly position: number;
  readonly part: KeyPart;
  readonly column: ColumnDefinition;
}

function* partsOf(relations: Iterable<Relation>): Generator<ListedPart> {
  for (const relation of relations) {
    if (relation.kind !== 'table') continue;
    const { table } = relation;
    for (const index of table.definition.indexes) {
      for (const [position, part] of index.parts.entries()) {
        yield { table, index, position, part, column: table.definition.columns[part.column] };
      }
    }
  }
}

function cardinality({ table, index, position }: ListedPart): number | undefined {
  if (index.kind === 'fulltext') return table.statistics.rows;
  const stored = table.indexes.find(({ name }) => name === index.name);
  return stored && Math.round(table.statistics.rows / Math.max(1, table.recPerKey(stored, position + 1)));
}

const isUnique = ({ kind }: IndexDefinition): boolean => kind === 'primary' || kind === 'unique';

const STATISTICS: Record<string, ViewColumn<ListedPart>> = {
  TABLE_CATALOG: CATALOG,
  TABLE_SCHEMA: column(NAME, ({ table }) => table.definition.database),
  TABLE_NAME: column(NAME, ({ table }) => table.definition.name),
  NON_UNIQUE: column(INT, ({ index }) => Number(!isUnique(index))),
  INDEX_SCHEMA: column(NAME, ({ table }) => table.definition.database),
  INDEX_NAME: column(WORD, ({ index }) => index.name),
  SEQ_IN_INDEX: column(POSITION, ({ position }) => position + 1),
  COLUMN_NAME: optional(WORD, (listed) => (listed.column.visibility === 'hidden' ? null : listed.column.name)),
  COLLATION: optional(WORD, ({ index, part }) => (index.kind === 'fulltext' ? null : part.descending ? 'D' : 'A')),
  CARDINALITY: optional(BIGINT, cardinality),
  SUB_PART: optional(BIGINT, ({ part }) => part.prefixLength || null),
  PACKED: fixed(WORD, null),
  NULLABLE: column(WORD, (listed) => (listed.column.nullable ? 'YES' : '')),
  INDEX_TYPE: column(WORD, ({ index }) => (index.kind === 'fulltext' ? 'FULLTEXT' : 'BTREE')),
  COMMENT: fixed(WORD, ''),
  INDEX_COMMENT: column(PHRASE, ({ index }) => index.comment),
  IS_VISIBLE: column(WORD, ({ index }) => yesOrNo(index.visible)),
  EXPRESSION: optional(LONG_TEXT, (listed) =>
    listed.column.visibility === 'hidden' ? listed.column.generated?.sql : null,
  ),
};

interface Constraint {
  readonly table: TableDefinition;
  readonly name: string;
  readonly type: 'PRIMARY KEY' | 'UNIQUE' | 'FOREIGN KEY' | 'CHECK';
  readonly columns: readonly string[];
  readonly foreignKey?: ForeignKeyDefinition;
  readonly check?: CheckDefinition;
}

function* constraintsIn(session: Session, wanted: Wanted): Generator<Constraint> {
  const databaseColumn = wanted.has('TABLE_SCHEMA') ? 'TABLE_SCHEMA' : 'CONSTRAINT_SCHEMA';
  for (const { definition: table } of tablesIn(session, wanted, databaseColumn)) {
    for (const { name, kind, parts } of table.indexes.filter(isUnique)) {
      const columns = parts
        .map((part) => table.columns[part.column])
        .flatMap((each) => (each.visibility === 'hidden' ? [] : [each.name]));
      yield { table, name, type: kind === 'primary' ? 'PRIMARY KEY' : 'UNIQUE', columns };
    }
    for (const foreignKey of table.foreignKeys)
      yield { table, name: foreignKey.name, type: 'FOREIGN KEY', columns: foreignKey.columns, foreignKey };
    for (const check of table.checks) yield { table, name: check.name, type: 'CHECK', columns: [], check };
  }
}

const CONSTRAINT_IDENTITY = {
  CONSTRAINT_CATALOG: CATALOG,
  CONSTRAINT_SCHEMA: column(NAME, ({ table }: Constraint) => table.database),
  CONSTRAINT_NAME: column(WORD, ({ name }: Constraint) => name),
};

const TABLE_SCHEMA = CONSTRAINT_IDENTITY.CONSTRAINT_SCHEMA;
const TABLE_NAME = column(NAME, ({ table }: Constraint) => table.name);

const TABLE_CONSTRAINTS = defineView(INFORMATION_SCHEMA, 'TABLE_CONSTRAINTS', constraintsIn, {
  ...CONSTRAINT_IDENTITY,
  TABLE_SCHEMA,
  TABLE_NAME,
  CONSTRAINT_TYPE: column(WORD, ({ type }) => type),
  ENFORCED: column(WORD, ({ check }) => yesOrNo(check?.enforced ?? true)),
});

function* keyColumnsIn(session: Session, wanted: Wanted): Generator<Constraint & { readonly position: number }> {
  for (const constraint of constraintsIn(session, wanted)) {
    for (const [position, name] of constraint.columns.entries()) {
      if (session.access.canSee(constraint.table.database, constraint.table.name, name))
        yield { ...constraint, position };
    }
  }
}

const KEY_COLUMN_USAGE = defineView(INFORMATION_SCHEMA, 'KEY_COLUMN_USAGE', keyColumnsIn, {
  ...CONSTRAINT_IDENTITY,
  TABLE_CATALOG: CATALOG,
  TABLE_SCHEMA,
  TABLE_NAME,
  COLUMN_NAME: column(WORD, ({ columns, position }) => columns[position]),
  ORDINAL_POSITION: column(POSITION, ({ position }) => position + 1),
  POSITION_IN_UNIQUE_CONSTRAINT: optional(POSITION, ({ foreignKey, position }) => foreignKey && position + 1),
  REFERENCED_TABLE_SCHEMA: optional(NAME, ({ foreignKey }) => foreignKey?.parentDatabase),
  REFERENCED_TABLE_NAME: optional(NAME, ({ foreignKey }) => foreignKey?.parentTable),
  REFERENCED_COLUMN_NAME: optional(WORD, ({ foreignKey, position }) => foreignKey?.parentColumns[position]),
});

function* foreignKeysIn(
  session: Session,
  wanted: Wanted,
): Generator<Constraint & { foreignKey: ForeignKeyDefinition }> {
  for (const { foreignKey, ...constraint } of constraintsIn(session, wanted))
    if (foreignKey) yield { ...constraint, foreignKey };
}

function* checksIn(session: Session, wanted: Wanted): Generator<Constraint & { check: CheckDefinition }> {
  for (const { check, ...constraint } of constraintsIn(session, wanted)) if (check) yield { ...constraint, check };
}

const REFERENTIAL_CONSTRAINTS = defineView(INFORMATION_SCHEMA, 'REFERENTIAL_CONSTRAINTS', foreignKeysIn, {
  ...CONSTRAINT_IDENTITY,
  UNIQUE_CONSTRAINT_CATALOG: CATALOG,
  UNIQUE_CONSTRAINT_SCHEMA: column(NAME, ({ foreignKey }) => foreignKey.parentDatabase),
  UNIQUE_CONSTRAINT_NAME: optional(WORD, ({ foreignKey }, session) => {
    const parent = session.instance.engine.dictionary.table(foreignKey.parentDatabase, foreignKey.parentTable);
    return parent && indexStartingWith(parent.definition, foreignKey.parentColumns)?.name;
  }),
  MATCH_OPTION: fixed(WORD, 'NONE'),
  UPDATE_RULE: column(WORD, ({ foreignKey }) => foreignKey.onUpdate),
  DELETE_RULE: column(WORD, ({ foreignKey }) => foreignKey.onDelete),
  TABLE_NAME,
  REFERENCED_TABLE_NAME: column(NAME, ({ foreignKey }) => foreignKey.parentTable),
});

const CHECK_CONSTRAINTS = defineView(INFORMATION_SCHEMA, 'CHECK_CONSTRAINTS', checksIn, {
  ...CONSTRAINT_IDENTITY,
  CHECK_CLAUSE: column(LONG_TEXT, ({ check }) => check.sql),
});

export const CONSTRAINT_VIEWS = [
  defineView(
    INFORMATION_SCHEMA,
    'STATISTICS',
    (session: Session, wanted: Wanted) => partsOf(relationsIn(session, wanted)),
    STATISTICS,
  ),
  defineView(
    INFORMATION_SCHEMA,
    'SHOW_STATISTICS',
    (session: Session, wanted: Wanted) => partsOf(shownRelation(session, wanted)),
    STATISTICS,
  ),
  TABLE_CONSTRAINTS,
  KEY_COLUMN_USAGE,
  REFERENTIAL_CONSTRAINTS,
  CHECK_CONSTRAINTS,
];
