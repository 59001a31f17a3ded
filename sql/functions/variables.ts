/** `@name`, `@name := value` and `@@name`. */

import { Decimal, MAX_DECIMAL_PRECISION } from '../../core/decimal/decimal.ts';
import { LARGE_ALLOCATION, requireHeap } from '../../core/heap.ts';
import { COERCIBILITY } from '../../core/text/coercibility.ts';
import { BINARY_COLLATION } from '../../core/text/collations.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { BIGINT, BIGINT_UNSIGNED, decimalType, isIntegral, isTextual, stringTypeFor } from '../../core/types/types.ts';
import type { Value } from '../../core/value.ts';
import type { SystemVariable } from '../parser/ast/expression.ts';
import type { Expression } from '../resolver/expression.ts';
import type { Session, TypedValue } from '../session/session.ts';
import { resolveVariable } from '../system/variables/reading.ts';
import { conversionBetween } from './arguments.ts';
import { bindCall } from './call.ts';
import { define, PER_STATEMENT, VOLATILE } from './define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from './definition.ts';
import { COMPUTED_DOUBLE, UNKNOWN_LENGTH } from './results.ts';

const LONGEST_TEXT = UNKNOWN_LENGTH - 1;
const UNSET_TYPE = stringTypeFor(UNKNOWN_LENGTH, BINARY_COLLATION);

/** The user variables that the statement being resolved assigns. */
class Assignments {
  private statement: object | null = null;
  private names = new Set<string>();

  static of(session: Session): Set<string> {
    const assignments = session.components.get(Assignments);
    // The list of conditions is new for each statement that is resolved.
    if (assignments.statement !== session.planConditions) {
      assignments.statement = session.planConditions;
      assignments.names = new Set();
    }
    return assignments.names;
  }
}

/** A variable holds an integer, a DECIMAL, a DOUBLE or a string, and nothing else. */
function storedType({ type, value }: TypedValue, session: Session): SqlType {
  if (type.kind === 'null') return UNSET_TYPE;
  if (isIntegral(type)) return type.unsigned ? BIGINT_UNSIGNED : BIGINT;
  if (type.kind === 'decimal') {
    // A quotient keeps the digits that its type hid.
    return decimalType(MAX_DECIMAL_PRECISION, Math.max(type.scale, value instanceof Decimal ? value.scale : 0));
  }
  if (type.kind === 'double') return COMPUTED_DOUBLE;
  const holdsText = isTextual(type) || type.kind === 'json';
  return stringTypeFor(LONGEST_TEXT, holdsText ? type.collation : session.variables.collation_connection);
}

function convertValue(value: Value, from: SqlType, to: SqlType, session: Session): Value {
  const convert = conversionBetween(from, to, session);
  return value === null || convert === null ? value : convert(value);
}

/** Sets `@name`, for SET, SELECT ... INTO and `:=`. */
export function storeUserVariable(name: string, { type, value }: TypedValue, session: Session): void {
  const key = name.toLowerCase();
  if (!session.userVariables.has(key) || (typeof value === 'string' && value.length >= LARGE_ALLOCATION)) requireHeap();
  // NULL leaves the variable's type as it was.
  const stored =
    (type.kind === 'null' ? session.userVariables.get(key)?.type : undefined) ?? storedType({ type, value }, session);
  session.userVariables.set(key, { type: stored, value: convertValue(value, type, stored, session) });
}

const isSameType = (left: SqlType, right: SqlType): boolean =>
  left.kind === right.kind &&
  left.scale === right.scale &&
  left.unsigned === right.unsigned &&
  left.collation === right.collation;

/** It has the type that the variable had when the statement was resolved, even if the statement then assigns another. */
export function userVariable(name: string, session: Session): Expression {
  const key = name.toLowerCase();
  const currentType = (): SqlType => session.userVariables.get(key)?.type ?? UNSET_TYPE;
  const type = currentType();
  session.planDependsOn(() => isSameType(currentType(), type));
  const read: Evaluator = () => {
    const stored = session.userVariables.get(key);
    return stored === undefined ? null : convertValue(stored.value, stored.type, type, session);
  };
  const assigned = Assignments.of(session);
  const definition: FunctionDefinition = {
    ...define(`@${key}`, 0, () => ({
      type,
      nullable: true,
      coercibility: COERCIBILITY.implicit,
      compile: (): Evaluator => read,
    })),
    // The assignment may come later in the statement, so this is only known once all of it is resolved.
    get volatility(): 'statement' | 'row' {
      return assigned.has(key) ? 'row' : 'statement';
    },
  };
  return bindCall(definition, [], session);
}

/** The statement being resolved changes `@name` as it runs. */
export function markAssigned(name: string, session: Session): void {
  Assignments.of(session).add(name.toLowerCase());
}

export function assignUserVariable(name: string, value: Expression, session: Session): Expression {
  markAssigned(name, session);
  const { type, nullable } = value;
  const compile = (compiler: Compiler): Evaluator => {
    const read = compiler.value(value);
    return () => {
      const assigned = read();
      storeUserVariable(name, { type, value: assigned }, session);
      return assigned;
    };
  };
  const binding: Binding = { type, nullable, coercibility: COERCIBILITY.implicit, compile };
  return bindCall(
    define(`@${name.toLowerCase()}:=`, 1, () => binding, VOLATILE),
    [value],
    session,
  );
}

export function systemVariable({ name, scope }: SystemVariable, session: Session): Expression {
  const { type, read } = resolveVariable(name, scope);
  const binding: Binding = {
    type,
    nullable: true,
    coercibility: isTextual(type) ? COERCIBILITY.system : undefined,
    compile: (): Evaluator => () => read(session),
  };
  const spelling = scope === null ? `@@${name}` : `@@${scope}.${name}`;
  return bindCall(
    define(spelling, 0, () => binding, PER_STATEMENT),
    [],
    session,
  );
}
