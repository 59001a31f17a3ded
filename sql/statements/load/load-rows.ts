/**
 * Runs a LOAD DATA that has been resolved.
 *
 *   the server's file, or the client's ──> records ──> columns and @variables ──> SET ──> the inserter
 */

import {
  localFilesDisabled,
  nullForNotNull,
  tooFewFields,
  tooManyFields,
  variableInFixedRows,
} from '../../../core/errors/files.ts';
import type { Task } from '../../../core/fiber.ts';
import { GBK } from '../../../core/text/charsets.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { BINARY_COLLATION, UTF8MB4_BIN } from '../../../core/text/collations.ts';
import { assigner, implicitDefault } from '../../../core/types/assign.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { changeType, isBinaryString } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { ColumnDefinition } from '../../../engine/schema.ts';
import type { Runner } from '../../executor/executable.ts';
import type { Builder } from '../../executor/iterator.ts';
import { SUSPENDED } from '../../executor/iterator.ts';
import { storeUserVariable } from '../../functions/variables.ts';
import type { LoadData } from '../../parser/ast/dml.ts';
import type { UserVariable } from '../../parser/ast/expression.ts';
import { defaultValue } from '../../resolver/defaults.ts';
import type { TableSource } from '../../resolver/query.ts';
import type { TargetColumn } from '../../resolver/targets.ts';
import type { Outcome } from '../../session/result.ts';
import type { IncomingFile, Session } from '../../session/session.ts';
import type { Assignment } from '../change/assignments.ts';
import { compileAssignment, resumed, writeSlots } from '../change/assignments.ts';
import type { Inserter } from '../change/inserter.ts';
import type { RowRules } from '../change/row-rules.ts';
import { ROW_WRITE_COST } from '../change/row-writer.ts';
import type { ExpectedField } from './advice.ts';
import { Advisor } from './advice.ts';
import { fixedWidthOf, layoutOf } from './format.ts';
import type { Field } from './record-reader.ts';
import { RecordReader } from './record-reader.ts';
import { Records } from './records.ts';
import { readServerFile } from './server-files.ts';

/** Where one field of each record goes. */
export type Destination = TargetColumn | UserVariable;

export const isVariable = (destination: Destination): destination is UserVariable => 'kind' in destination;
const definitionOf = ({ source, column }: TargetColumn): ColumnDefinition => source.table.definition.columns[column];

function openFile({ local, path }: LoadData, session: Session): IncomingFile {
  if (!local) return readServerFile(path, session);
  if (!session.instance.globals.local_infile)
    throw localFilesDisabled('SET GLOBAL local_infile = ON, or start the server with --local-infile');
  if (session.link.requestFile === undefined)
    throw localFilesDisabled("use the client's --local-infile, or its driver's option");
  return session.link.requestFile(session.variables.character_set_client.toBytes(path));
}

const holdsBytes = (type: SqlType): boolean => isBinaryString(type) || type.kind === 'bit';

/** Bytes reach a binary column as they are. In a file of raw bytes, as dump tools write it, JSON is UTF-8. */
function collationFor(column: SqlType, ofFile: Collation): Collation {
  if (holdsBytes(column)) return BINARY_COLLATION;
  return column.kind === 'json' && ofFile === BINARY_COLLATION ? UTF8MB4_BIN : ofFile;
}

/** Takes a field, or undefined for one that the record lacks. */
type FieldStorer = (field: Field | undefined) => void;

function fieldStorer(
  destination: Destination,
  type: SqlType,
  inserter: Inserter,
  rules: RowRules,
  session: Session,
): FieldStorer {
  const { charset } = type.collation;
  if (isVariable(destination)) {
    return (field) =>
      storeUserVariable(
        destination.name,
        { type, value: typeof field === 'string' ? charset.fromBytes(field) : null },
        session,
      );
  }
  const column = definitionOf(destination);
  if (column.generated !== null) return () => {};
  const { row } = inserter;
  const collation = collationFor(column.type, type.collation);
  const assign = assigner(changeType(type, { collation }), column, session);
  const defaultOf = column.default === null ? null : rules.defaultFor(destination.column);
  function valueFor(field: Field | undefined): Value {
    if (typeof field === 'string') return assign(collation.charset.fromBytes(field));
    if (column.autoIncrement) return null;
    if (field === undefined) return defaultOf === null ? defaultValue(column) : defaultOf(row);
    if (column.nullable) return null;
    session.warn(nullForNotNull(column.name, session.rowNumber));
    return implicitDefault(column.type);
  }
  return (field) => {
    row[destination.column] = valueFor(field);
  };
}

export interface Load {
  readonly node: LoadData;
  readonly destinations: readonly Destination[];
  readonly assignments: readonly Assignment[];
  /** The type of the file's text. */
  readonly type: SqlType;
}

function recordsOf(
  { node, destinations, type }: Load,
  session: Session,
): { open(file: IncomingFile): Records; advisor: Advisor } {
  const layout = layoutOf(node.format);
  const { charset } = type.collation;
  function widthOf(destination: Destination): number {
    if (isVariable(destination)) throw variableInFixedRows();
    return fixedWidthOf(definitionOf(destination).type);
  }
  function expectationOf(destination: Destination): ExpectedField {
    if (isVariable(destination)) return { name: destination.name, isBinary: false };
    const column = definitionOf(destination);
    return { name: column.name, isBinary: holdsBytes(column.type) };
  }
  const widths = layout.fixedWidth ? destinations.map(widthOf) : null;
  const reader = new RecordReader(layout, { fieldCount: destinations.length, widths, isGbk: charset === GBK });
  const advisor = new Advisor(layout, charset, destinations.map(expectationOf), session);
  return {
    advisor,
    open: (file: IncomingFile): Records =>
      new Records(file, reader, advisor, node.ignoreLines, session.variables.max_allowed_packet),
  };
}

/** A separator after the last field does not begin another. */
function checkFieldCount(fields: readonly Field[], expected: number, session: Session): void {
  for (let missing = fields.length; missing < expected; missing++) session.warn(tooFewFields(session.rowNumber));
  if (fields.length > expected + 1 || (fields.length > expected && fields[expected] !== ''))
    session.warn(tooManyFields(session.rowNumber));
}

export function loadRows(
  load: Load,
  source: TableSource,
  inserter: Inserter,
  rules: RowRules,
  builder: Builder,
): Runner {
  const { session, fiber } = builder;
  const { row } = inserter;
  const storers = load.destinations.map((destination) => fieldStorer(destination, load.type, inserter, rules, session));
  const setters = load.assignments.map((assignment) => ({
    column: assignment.column,
    compute: compileAssignment(assignment, rules, builder),
  }));
  const { open, advisor } = recordsOf(load, session);

  function* storeAll(records: Records): Task<number> {
    let count = 0;
    while (yield* records.fill()) {
      for (let fields = records.next(); fields !== null; fields = records.next()) {
        count++;
        inserter.beginRow();
        checkFieldCount(fields, storers.length, session);
        for (let at = 0; at < storers.length; at++) storers[at](fields[at]);
        for (const { column, compute } of setters) {
          writeSlots(source, builder.row, row);
          const value = compute();
          row[column] = value === SUSPENDED ? yield* resumed(compute, builder) : value;
        }
        const rest = inserter.store();
        if (rest !== null) yield* rest;
        if (fiber.tick(ROW_WRITE_COST)) yield fiber.pause;
      }
    }
    return count;
  }

  return function* (): Task<Outcome> {
    const file = openFile(load.node, session);
    try {
      inserter.begin();
      const count = yield* storeAll(open(file));
      const outcome = inserter.finish();
      const surplus = outcome.affectedRows - count;
      const info = `Records: ${count}  Deleted: ${Math.max(0, surplus)}  Skipped: ${Math.max(0, -surplus)}  Warnings: ${session.diagnostics.count}`;
      return { ...outcome, info };
    } catch (error) {
      throw advisor.explain(error);
    } finally {
      const closing = file.close();
      if (closing) yield* closing;
    }
  };
}
