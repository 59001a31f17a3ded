import { MysqlError } from '../../../core/errors/mysql-error.ts';
import { missingJsonTableValue, nonScalarJsonTableValue } from '../../../core/errors/queries.ts';
import { ROW } from '../../../core/fiber.ts';
import { isJsonArray, isJsonObject, Json, type JsonValue, unquotedJson } from '../../../core/json/json.ts';
import { findJsonValues } from '../../../core/json/json-path.ts';
import { assigner } from '../../../core/types/assign.ts';
import { BIGINT, isNumeric, JSON_TYPE } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import { asJson } from '../../functions/arguments.ts';
import { asDocument, JSON_TEXT } from '../../functions/json/operands.ts';
import type { SlotReference } from '../../resolver/expression.ts';
import type { JsonFallback, JsonTableColumn, JsonTableLevel } from '../../resolver/json-table.ts';
import type { JsonTableSource, SourceColumn } from '../../resolver/query.ts';
import { refusingWarnings } from '../../session/strict-context.ts';
import { Projection } from '../expressions/projection.ts';
import type { Builder } from '../iterator.ts';
import type { RowTask } from './generator-iterator.ts';

type ColumnReader = (context: JsonValue, ordinal: number) => Value;

/** Stores a JSON value in a column, and throws if it does not fit. */
function jsonStorer(column: SourceColumn, builder: Builder): (value: JsonValue) => Value {
  const context = refusingWarnings(builder.session, () => true);
  const storeText = assigner(JSON_TEXT.type, column, context);
  const storeJson = assigner(JSON_TYPE, column, context);
  return (value) => {
    if (column.type.kind === 'json') return new Json(value);
    if (value === null) return null;
    if (isJsonArray(value) || isJsonObject(value)) throw nonScalarJsonTableValue(column.name);
    return isNumeric(column.type) && typeof value !== 'string'
      ? storeJson(new Json(value))
      : storeText(unquotedJson(value));
  };
}

function columnReader(column: JsonTableColumn, definition: SourceColumn, builder: Builder): ColumnReader {
  if (column.kind === 'ordinality') return (_, ordinal) => ordinal;
  const { path } = column;
  if (column.kind === 'exists') {
    const store = assigner(BIGINT, definition, builder.session);
    return (context) => store(Number(findJsonValues(context, path).length > 0));
  }
  const store = jsonStorer(definition, builder);
  const fallback = (choice: JsonFallback): ((error: MysqlError) => Value) => {
    if (choice === 'null') return () => null;
    const document = choice === 'error' ? null : asJson(choice, builder);
    return (error) => {
      if (document === null) throw error;
      return store(document()?.value ?? null);
    };
  };
  const onEmpty = fallback(column.onEmpty);
  const onError = fallback(column.onError);
  const missing = missingJsonTableValue(definition.name);
  return (context) => {
    const found = findJsonValues(context, path);
    if (found.length === 0) return onEmpty(missing);
    try {
      return store(found.length === 1 ? found[0] : found);
    } catch (error) {
      if (error instanceof MysqlError) return onError(error);
      throw error;
    }
  };
}

const positionsIn = ({ columns, nested }: JsonTableLevel): number[] => [
  ...columns.map(({ position }) => position),
  ...nested.flatMap(positionsIn),
];

/** Sibling NESTED clauses give their rows one after another, each with the others' columns NULL. */
function levelRows(
  level: JsonTableLevel,
  source: JsonTableSource,
  builder: Builder,
): (context: JsonValue) => Generator<typeof ROW> {
  const { row } = builder;
  const readers = level.columns.map((column) => ({
    slot: source.firstSlot + column.position,
    read: columnReader(column, source.columns[column.position], builder),
  }));
  const nested = level.nested.map((inner) => levelRows(inner, source, builder));
  const nestedSlots = level.nested.flatMap(positionsIn).map((position) => source.firstSlot + position);
  const clearNested = (): void => {
    for (const slot of nestedSlots) row[slot] = null;
  };
  return function* (context): Generator<typeof ROW> {
    for (const [at, item] of findJsonValues(context, level.path).entries()) {
      for (const { slot, read } of readers) row[slot] = read(item, at + 1);
      let hasNestedRows = false;
      for (const rowsOf of nested) {
        clearNested();
        for (const step of rowsOf(item)) {
          hasNestedRows = true;
          yield step;
        }
      }
      if (!hasNestedRows) yield ROW;
    }
  };
}

export function jsonTableRows(source: JsonTableSource, builder: Builder): () => RowTask {
  const written = new Projection([source.document], builder);
  const { type, nullable, coercibility } = source.document;
  const held: SlotReference = {
    kind: 'slot',
    type,
    nullable,
    coercibility,
    slot: builder.newSlot(),
    name: source.alias,
  };
  const document = asDocument(held, builder, { name: 'json_table', args: [held], session: builder.session });
  const rowsOf = levelRows(source.root, source, builder);
  return function* (): RowTask {
    written.reset();
    while (!written.run()) yield builder.fiber.takeParked();
    builder.row[held.slot] = written.values[0];
    const json = document();
    if (json !== null) yield* rowsOf(json.value);
  };
}
