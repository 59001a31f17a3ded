/** INSERT ... VALUES. Plain literals go from the parser to their columns with no tree and no closure. */
import { Decimal } from '../../../core/decimal/decimal.ts';
import { valueCountMismatch, valueForGeneratedColumn } from '../../../core/errors/changes.ts';
import type { Task } from '../../../core/fiber.ts';
import { assigner } from '../../../core/types/assign.ts';
import type { Value } from '../../../core/value.ts';
import type { ColumnDefinition } from '../../../engine/schema.ts';
import type { Runner } from '../../executor/executable.ts';
import { type Builder, type Resumable, SUSPENDED } from '../../executor/iterator.ts';
import type { BareValue, Insert, InsertedValue } from '../../parser/ast/dml.ts';
import type { Expression as Node } from '../../parser/ast/expression.ts';
import { defaultValue } from '../../resolver/defaults.ts';
import type { Expression } from '../../resolver/expression.ts';
import { bareValue, type LiteralText, plainType, plainValue } from '../../resolver/literals.ts';
import type { TableSource } from '../../resolver/query.ts';
import type { Environment, Scope } from '../../resolver/scope.ts';
import type { TargetColumn } from '../../resolver/targets.ts';
import { tolerateInDump } from '../../session/dump-mode.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { compileAssignment, isDefault, resolveAssignedValue, resumed, writeSlots } from './assignments.ts';
import type { Inserter } from './inserter.ts';
import type { RowRules } from './row-rules.ts';
import { ROW_WRITE_COST } from './row-writer.ts';

type PlainValue = number | string | Decimal | null;

/** A value that must be computed for each run. Null is DEFAULT. */
interface Computed {
  readonly expression: Expression | null;
}

export type Cell = PlainValue | Computed;

const isComputed = (cell: Cell): cell is Computed =>
  typeof cell === 'object' && cell !== null && !(cell instanceof Decimal);

function isBare(row: readonly InsertedValue[]): row is readonly BareValue[] {
  for (let at = 0; at < row.length; at++) if (typeof row[at] === 'object') return false;
  return true;
}

/** Undefined for a value that needs the resolver. */
function plainValueOf(value: InsertedValue, environment: Environment): PlainValue | undefined {
  if (typeof value !== 'object') return bareValue(value, environment);
  if (value.kind === 'null') return null;
  const isPlain = (value.kind === 'number' || value.kind === 'string') && !environment.liftsLiterals;
  return isPlain ? (plainValue(value, environment) as PlainValue | undefined) : undefined;
}

export interface ResolvedCells {
  readonly rows: readonly (readonly Cell[])[];
  /** Of the cells that are not plain. */
  readonly expressions: readonly (Expression | null)[];
}

export function resolveCells(
  { rows, isAscii }: Extract<Insert['source'], { kind: 'rows' }>,
  columns: readonly TargetColumn[],
  scope: Scope,
): ResolvedCells {
  // MariaDB's dumps give values for generated columns, which are computed again.
  const isGenerated = columns.map(({ source, column }, at) => {
    const { name, columns: defined } = source.table.definition;
    if (defined[column].generated === null) return false;
    const isGiven = (value: InsertedValue | undefined): boolean =>
      typeof value === 'object' ? !isDefault(value) : value !== undefined;
    if (rows.some((row) => isGiven(row[at])))
      tolerateInDump(valueForGeneratedColumn(defined[column].name, name), scope.resolution.session);
    return true;
  });
  scope.clause = 'field list';
  const takesBareRows = isAscii === true && !isGenerated.includes(true);
  const expressions: (Expression | null)[] = [];
  const resolveRow = (row: readonly InsertedValue[], number: number): readonly Cell[] => {
    if (row.length !== columns.length) throw valueCountMismatch(number + 1);
    if (takesBareRows && isBare(row)) return row;
    const cells: Cell[] = new Array(row.length);
    for (let at = 0; at < row.length; at++) {
      const plain = isGenerated[at] ? null : plainValueOf(row[at], scope.environment);
      if (plain !== undefined) {
        cells[at] = plain;
        continue;
      }
      const expression = resolveAssignedValue(columns[at], row[at] as Node, scope);
      expressions.push(expression);
      cells[at] = { expression };
    }
    return cells;
  };
  return { rows: rows.map(resolveRow), expressions };
}

/** Stores plain values in one column. */
class PlainStorer {
  private readonly assignerFor: (sample: Value) => (value: NonNullable<Value>) => Value;
  private number: ((value: number) => Value) | undefined;
  private string: ((value: string) => Value) | undefined;
  /** By scale. */
  private readonly decimals: ((value: Decimal) => Value)[] = [];

  constructor(column: ColumnDefinition, text: LiteralText, session: Session) {
    this.assignerFor = (sample): ((value: NonNullable<Value>) => Value) =>
      assigner(plainType(sample, text), column, session);
  }

  store(value: PlainValue): Value {
    if (value === null) return null;
    if (typeof value === 'number') {
      this.number ??= this.assignerFor(value);
      return this.number(value);
    }
    if (typeof value === 'string') {
      this.string ??= this.assignerFor(value);
      return this.string(value);
    }
    this.decimals[value.scale] ??= this.assignerFor(value);
    return this.decimals[value.scale](value);
  }
}

export interface ValuesList {
  readonly source: TableSource;
  readonly targets: readonly TargetColumn[];
  readonly cells: ResolvedCells;
  /** Whether a value reads a column of its own row, so that the row must be in the slots. */
  readonly readsRow: boolean;
  readonly text: LiteralText;
}

type CompiledRow = readonly (PlainValue | Resumable)[];

export function insertValues(list: ValuesList, inserter: Inserter, rules: RowRules, builder: Builder): Runner {
  const { columns } = list.source.table.definition;
  const storers = list.targets.map(({ column }) => new PlainStorer(columns[column], list.text, builder.session));
  const compile = (cell: Cell, at: number): PlainValue | Resumable =>
    isComputed(cell) ? compileAssignment({ value: cell.expression, ...list.targets[at] }, rules, builder) : cell;
  const { rows: resolved, expressions } = list.cells;
  const rows =
    expressions.length === 0 ? (resolved as readonly CompiledRow[]) : resolved.map((cells) => cells.map(compile));
  const unassigned = list.readsRow ? list.targets.map(({ column }) => defaultValue(columns[column])) : [];
  return () => storeRows(rows, list, storers, unassigned, inserter, builder);
}

function* storeRows(
  rows: readonly CompiledRow[],
  { source, targets, readsRow }: ValuesList,
  storers: readonly PlainStorer[],
  unassigned: readonly Value[],
  inserter: Inserter,
  builder: Builder,
): Task<Outcome> {
  const { fiber } = builder;
  const { row } = inserter;
  inserter.begin();
  for (let number = 0; number < rows.length; number++) {
    const cells = rows[number];
    inserter.beginRow();
    for (let at = 0; at < unassigned.length; at++) row[targets[at].column] = unassigned[at];
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      if (typeof cell !== 'function') {
        row[targets[at].column] = storers[at].store(cell);
        continue;
      }
      if (readsRow) writeSlots(source, builder.row, row);
      const value = cell();
      row[targets[at].column] = value === SUSPENDED ? yield* resumed(cell, builder) : value;
    }
    const rest = inserter.store();
    if (rest !== null) yield* rest;
    if (fiber.tick(ROW_WRITE_COST)) yield fiber.pause;
  }
  return inserter.finish();
}
