/** What stands in CREATE TABLE's parentheses: columns, indexes and constraints. */

import { notSupported } from '../../../core/errors/mysql-error.ts';
import { wrongUsage } from '../../../core/errors/syntax.ts';
import type { ReferentialAction } from '../../../engine/schema.ts';
import { call } from '../ast/build.ts';
import type {
  CheckSpecification,
  ColumnDefaultSpecification,
  ColumnSpecification,
  ForeignKeySpecification,
  IndexSpecification,
  KeyPartSpecification,
  TableElement,
} from '../ast/ddl.ts';
import { wordSet } from '../lexer/keywords.ts';
import type { Reader } from '../reader.ts';
import { charsetName, descending } from './common.ts';
import { parseDataType } from './data-type.ts';
import { acceptLiteral } from './literal.ts';
import { inParentheses, parsePrimary } from './primary.ts';

export type Constraint = Exclude<TableElement, ColumnSpecification>;

/** A column while its attributes are read, with the constraints that they stand for. */
interface ColumnDraft {
  readonly column: { -readonly [Key in keyof ColumnSpecification]: ColumnSpecification[Key] };
  readonly keys: Set<'primary' | 'unique'>;
  readonly checks: CheckSpecification[];
}

const CONSTRAINT_STARTS = wordSet('constraint primary unique foreign check index key fulltext spatial');

export function startsConstraint(reader: Reader): boolean {
  return CONSTRAINT_STARTS.has(reader.token);
}

export function parseTableElements(reader: Reader): TableElement[] {
  return reader
    .parenthesizedList(() => (startsConstraint(reader) ? [parseConstraint(reader)] : parseColumn(reader)))
    .flat();
}

export function parseColumn(reader: Reader): [ColumnSpecification, ...Constraint[]] {
  const name = reader.identifier();
  const serial = reader.is('serial');
  const draft: ColumnDraft = {
    column: {
      kind: 'column',
      name,
      type: parseDataType(reader),
      nullable: null,
      default: null,
      onUpdateDigits: null,
      autoIncrement: false,
      generated: null,
      visible: true,
      comment: '',
    },
    keys: new Set(),
    checks: [],
  };
  const { column } = draft;
  if (serial) makeSerial(draft);
  if (reader.acceptAll('generated', 'always', 'as') || reader.accept('as')) {
    column.generated = {
      expression: inParentheses(reader),
      stored: reader.acceptOneOf('virtual', 'stored') === 'stored',
    };
  }
  while (COLUMN_ATTRIBUTES.has(reader.token)) reader.choose(COLUMN_ATTRIBUTES)(reader, draft);
  if (column.generated !== null) {
    if (column.default !== null) throw wrongUsage('DEFAULT', 'generated column');
    if (column.onUpdateDigits !== null) throw wrongUsage('ON UPDATE', 'generated column');
    if (column.autoIncrement) throw wrongUsage('AUTO_INCREMENT', 'generated column');
  }
  if (draft.keys.has('primary')) draft.keys.delete('unique');
  const parts = [{ kind: 'column', name, prefixLength: null, descending: false }] as const;
  const keys = [...draft.keys].map(
    (type): IndexSpecification => ({
      kind: 'index',
      type,
      name: null,
      parts,
      algorithm: null,
      visible: true,
      comment: '',
    }),
  );
  return [column, ...keys, ...draft.checks];
}

function makeSerial({ column, keys }: ColumnDraft): void {
  column.nullable = false;
  column.autoIncrement = true;
  keys.add('unique');
}

/** The digits of CURRENT_TIMESTAMP or a synonym, if one stands here. */
function acceptNow(reader: Reader): number | null {
  const word = reader.acceptOneOf('current_timestamp', 'localtime', 'localtimestamp', 'now');
  if (word === null) return null;
  if (word !== 'now' && !reader.is('(')) return 0;
  return reader.parenthesized(() => (reader.is(')') ? 0 : reader.integer()));
}

export function parseDefault(reader: Reader): ColumnDefaultSpecification {
  if (reader.is('(')) return { kind: 'expression', value: inParentheses(reader), bare: false };
  const digits = acceptNow(reader);
  if (digits !== null) return { kind: 'current-timestamp', digits };
  const sign = reader.acceptOneOf('-', '+');
  const literal = acceptLiteral(reader);
  if (literal === null && sign === null && reader.peek().token === '(')
    return { kind: 'expression', value: parsePrimary(reader), bare: true };
  if (literal === null || (sign !== null && literal.kind !== 'number')) throw reader.error();
  return { kind: 'literal', value: sign === '-' ? call('negate', [literal]) : literal };
}

const COLUMN_ATTRIBUTES = new Map(
  Object.entries<(reader: Reader, draft: ColumnDraft) => void>({
    null(_, { column }): void {
      column.nullable = true;
    },
    not(reader, { column }): void {
      reader.expect('null');
      column.nullable = false;
    },
    default(reader, { column }): void {
      column.default = parseDefault(reader);
    },
    on(reader, { column }): void {
      reader.expect('update');
      column.onUpdateDigits = acceptNow(reader);
      if (column.onUpdateDigits === null) throw reader.error();
    },
    auto_increment(_, { column }): void {
      column.autoIncrement = true;
    },
    serial(reader, draft): void {
      reader.expectAll('default', 'value');
      makeSerial(draft);
    },
    primary(reader, { keys }): void {
      reader.expect('key');
      keys.add('primary');
    },
    key: (_, { keys }) => keys.add('primary'),
    unique(reader, { keys }): void {
      reader.accept('key');
      keys.add('unique');
    },
    comment(reader, { column }): void {
      column.comment = reader.string();
    },
    collate(reader, { column }): void {
      column.type = { ...column.type, collation: charsetName(reader) };
    },
    visible(_, { column }): void {
      column.visible = true;
    },
    invisible(_, { column }): void {
      column.visible = false;
    },
    check: (reader, { column, checks }) => checks.push(parseCheck(reader, null, column.name)),
    constraint(reader, { column, checks }): void {
      const name = optionalName(reader);
      reader.expect('check');
      checks.push(parseCheck(reader, name, column.name));
    },
    // InnoDB gives these three no effect.
    references: parseReferences,
    column_format: (reader) => reader.expectOneOf('fixed', 'dynamic', 'default'),
    storage: (reader) => reader.expectOneOf('disk', 'memory', 'default'),
  }),
);

function optionalName(reader: Reader): string | null {
  return reader.isIdentifier() ? reader.identifier() : null;
}

export function parseConstraint(reader: Reader): Constraint {
  const named = reader.accept('constraint');
  const name = named ? optionalName(reader) : null;
  if (reader.accept('check')) return parseCheck(reader, name, null);
  if (reader.accept('foreign')) {
    reader.expect('key');
    const indexName = optionalName(reader);
    const columns = reader.identifierList();
    reader.expect('references');
    return { kind: 'foreign-key', name, indexName, columns, ...parseReferences(reader) };
  }
  if (reader.is('spatial')) throw notSupported('spatial indexes');
  const type = named
    ? reader.expectOneOf('primary', 'unique')
    : (reader.acceptOneOf('primary', 'unique', 'fulltext') ?? 'plain');
  if (type === 'primary') reader.expect('key');
  else reader.acceptOneOf('index', 'key');
  const indexName = optionalName(reader);
  return parseIndexBody(reader, type, indexName ?? name, indexAlgorithm(reader));
}

function parseCheck(reader: Reader, name: string | null, column: string | null): CheckSpecification {
  const expression = inParentheses(reader);
  const enforced = reader.accept('enforced') || !reader.acceptAll('not', 'enforced');
  return { kind: 'check', name, expression, enforced, column };
}

function referentialAction(reader: Reader): ReferentialAction {
  if (reader.accept('restrict')) return 'RESTRICT';
  if (reader.accept('cascade')) return 'CASCADE';
  if (reader.acceptAll('no', 'action')) return 'NO ACTION';
  reader.expect('set');
  return reader.expectOneOf('null', 'default') === 'null' ? 'SET NULL' : 'SET DEFAULT';
}

function parseReferences(
  reader: Reader,
): Pick<ForeignKeySpecification, 'parent' | 'parentColumns' | 'onDelete' | 'onUpdate'> {
  const parent = reader.tableName();
  const parentColumns = reader.is('(') ? reader.identifierList() : [];
  if (reader.accept('match')) reader.expectOneOf('full', 'partial', 'simple');
  let onDelete: ReferentialAction | null = null;
  let onUpdate: ReferentialAction | null = null;
  while (reader.accept('on')) {
    if (onDelete === null && reader.accept('delete')) onDelete = referentialAction(reader);
    else if (onUpdate === null && reader.accept('update')) onUpdate = referentialAction(reader);
    else throw reader.error();
  }
  return { parent, parentColumns, onDelete, onUpdate };
}

export function indexAlgorithm(reader: Reader): IndexSpecification['algorithm'] {
  return reader.accept('using') || reader.accept('type') ? reader.expectOneOf('btree', 'hash') : null;
}

function keyPart(reader: Reader): KeyPartSpecification {
  if (reader.is('(')) return { kind: 'expression', expression: inParentheses(reader), descending: descending(reader) };
  const name = reader.identifier();
  const prefixLength = reader.is('(') ? reader.parenthesized(() => reader.integer()) : null;
  return { kind: 'column', name, prefixLength, descending: descending(reader) };
}

/** An index's parts and options. */
export function parseIndexBody(
  reader: Reader,
  type: IndexSpecification['type'],
  name: string | null,
  leadingAlgorithm: IndexSpecification['algorithm'],
): IndexSpecification {
  const parts = reader.parenthesizedList(keyPart);
  let algorithm = leadingAlgorithm;
  let visible = true;
  let comment = '';
  for (;;) {
    if (reader.is('using') || reader.is('type')) algorithm = indexAlgorithm(reader);
    else if (reader.is('visible') || reader.is('invisible')) visible = reader.take() === 'visible';
    else if (reader.accept('comment')) comment = reader.string();
    else if (reader.acceptAll('with', 'parser')) throw notSupported('full-text parser plugins');
    else if (reader.accept('key_block_size')) {
      // InnoDB takes it from the table alone.
      reader.accept('=');
      reader.integer();
    } else return { kind: 'index', type, name, parts, algorithm, visible, comment };
  }
}
