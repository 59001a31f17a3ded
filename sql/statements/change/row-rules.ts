/** What a table's definition asks of each row: defaults, NOT NULL, generated columns, ON UPDATE and CHECK. */
import { checkViolated, columnCannotBeNull, noDefaultValue } from '../../../core/errors/changes.ts';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { integerFromBytes } from '../../../core/integer.ts';
import { Json } from '../../../core/json/json.ts';
import { TimeZone } from '../../../core/temporal/time-zone.ts';
import { assigner, implicitDefault } from '../../../core/types/assign.ts';
import { BIGINT_UNSIGNED, isNumeric } from '../../../core/types/types.ts';
import type { Row, Value } from '../../../core/value.ts';
import type { ColumnDefinition, TableDefinition } from '../../../engine/schema.ts';
import { ExpressionCompiler } from '../../executor/expressions/compiler.ts';
import { asTruth } from '../../functions/arguments.ts';
import { isBitPattern } from '../../functions/constants.ts';
import type { Evaluator } from '../../functions/definition.ts';
import { parseExpressionText } from '../../parser/parser.ts';
import { defaultValue } from '../../resolver/defaults.ts';
import type { Expression } from '../../resolver/expression.ts';
import { resolveValue } from '../../resolver/expressions.ts';
import type { Scope } from '../../resolver/scope.ts';
import { definitionScope } from '../../resolver/table-expression.ts';
import type { Session } from '../../session/session.ts';

/** Converts an expression's values as storing them in the column does. */
export function storer(from: Expression, column: ColumnDefinition, session: Session): (value: Value) => Value {
  if (isBitPattern(from) && isNumeric(column.type) && column.type.kind !== 'bit') {
    const assign = assigner(BIGINT_UNSIGNED, column, session);
    return (value) => assign(integerFromBytes(String(value)));
  }
  const assign = assigner(from.type, column, session);
  return (value) => (value === null ? null : assign(value));
}

/** For two values of one column. Text that differs only in case has changed. */
export function isSameValue(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return false;
  return left instanceof Json ? left.toString() === right.toString() : left.compare(right as never) === 0;
}

/** Whether an insert must give the column a value. */
export const lacksDefault = ({
  default: stored,
  nullable,
  autoIncrement,
  generated,
  type,
}: ColumnDefinition): boolean =>
  stored === null && !nullable && !autoIncrement && generated === null && type.kind !== 'enum';

export class RowRules {
  private readonly definition: TableDefinition;
  private readonly session: Session;
  private readonly notNull: readonly number[];
  private readonly generated: readonly { column: number; compute: Evaluator }[];
  private readonly checks: readonly { name: string; test: Evaluator }[];
  private readonly stamped: readonly { column: number; now: () => Value }[];
  /** Made only for a table that has expressions. They read a copy of the row. */
  private expressions: { scope: Scope; compiler: ExpressionCompiler } | null = null;

  constructor(definition: TableDefinition, session: Session) {
    const { columns } = definition;
    this.definition = definition;
    this.session = session;
    this.notNull = columns.flatMap(({ nullable }, column) => (nullable ? [] : column));
    this.generated = columns.flatMap(({ generated }, column) =>
      generated === null ? [] : { column, compute: this.compileColumn(generated.sql, column) },
    );
    this.checks = definition.checks
      .filter((check) => check.enforced)
      .map(({ name, sql }) => ({ name, test: asTruth(...this.resolve(sql)) }));
    this.stamped = columns.flatMap((own, column) =>
      own.onUpdateCurrentTimestamp ? { column, now: this.currentTimestamp(own) } : [],
    );
  }

  /** Gives a column's default. One that is an expression reads the rest of the row. */
  defaultFor(position: number): (row: Row) => Value {
    const column = this.definition.columns[position];
    if (column.default?.kind === 'current-timestamp') return this.currentTimestamp(column);
    if (column.default?.kind === 'expression') {
      const compute = this.compileColumn(column.default.sql, position);
      return (row) => {
        this.load(row);
        return compute();
      };
    }
    if (column.autoIncrement || column.generated !== null) return () => null;
    const value = defaultValue(column);
    if (!lacksDefault(column)) return () => value;
    return () => {
      this.session.warn(noDefaultValue(column.name));
      return value;
    };
  }

  /** ON UPDATE CURRENT_TIMESTAMP, for a row that has changed. A value that was assigned, or set by a trigger, stays. */
  stamp(before: Row, after: Row, assigned: ReadonlySet<number>): void {
    if (this.stamped.length === 0) return;
    for (const { column, now } of this.stamped) {
      if (!assigned.has(column) && isSameValue(before[column], after[column])) after[column] = now();
    }
    this.generate(after);
  }

  generate(row: Row): void {
    if (this.generated.length === 0) return;
    const copy = this.load(row);
    for (const { column, compute } of this.generated) {
      row[column] = compute();
      copy[column] = row[column];
    }
  }

  /** Computes generated columns and enforces NOT NULL. `refusesNull` makes that an error outside strict mode too. */
  complete(row: Row, refusesNull: boolean): void {
    this.generate(row);
    for (const position of this.notNull) {
      if (row[position] !== null) continue;
      const { name, type } = this.definition.columns[position];
      if (refusesNull) throw columnCannotBeNull(name);
      this.session.warn(columnCannotBeNull(name));
      row[position] = implicitDefault(type);
    }
  }

  /** The first CHECK that the row fails. */
  violation(row: Row): MysqlError | null {
    if (this.checks.length === 0) return null;
    this.load(row);
    const failed = this.checks.find(({ test }) => test() === 0);
    return failed === undefined ? null : checkViolated(failed.name);
  }

  endExecution(): void {
    this.expressions?.compiler.endExecution();
  }

  private load(row: Row): Row {
    const copy = this.expressions?.compiler.row ?? row;
    for (let column = 0; column < this.definition.columns.length; column++) copy[column] = row[column];
    return copy;
  }

  private resolve(sql: string): [Expression, ExpressionCompiler] {
    if (this.expressions === null) {
      const scope = definitionScope(this.definition, this.session);
      this.expressions = { scope, compiler: new ExpressionCompiler(this.session, scope.resolution.row) };
    }
    return [resolveValue(parseExpressionText(sql), this.expressions.scope), this.expressions.compiler];
  }

  private compileColumn(sql: string, column: number): Evaluator {
    const [expression, compiler] = this.resolve(sql);
    const evaluate = compiler.value(expression);
    const store = storer(expression, this.definition.columns[column], this.session);
    return () => store(evaluate());
  }

  private currentTimestamp(column: ColumnDefinition): () => Value {
    const { session } = this;
    const { kind, scale } = column.type;
    return () => (kind === 'timestamp' ? TimeZone.UTC : session.timeZone).at(session.statementTime).truncate(scale);
  }
}
