/** Constants, and the values that are known while a statement is still being resolved. */
import { InvariantError } from '../../core/assert.ts';
import { integerFromBytes } from '../../core/integer.ts';
import { SYSTEM_COLLATION } from '../../core/text/collations.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { integerType, varcharType } from '../../core/types/types.ts';
import type { Value } from '../../core/value.ts';
import type { Constant, Expression } from '../resolver/expression.ts';
import type { Session } from '../session/session.ts';
import { defaultCoercibility } from './call.ts';
import type { Compiler, Evaluator } from './definition.ts';

const INTEGER_BYTES = 8;

export function constant(value: Value, type: SqlType): Constant {
  const coercibility = defaultCoercibility(type);
  return { kind: 'constant', type, nullable: value === null, coercibility, value, bitPattern: false };
}

export const isBitPattern = (expression: Expression): expression is Constant & { bitPattern: true } =>
  expression.kind === 'constant' && expression.bitPattern;

/** The expression as it is read where a number is wanted: `x'41'` is then 65, and not the string 'A'. */
export function numericForm(expression: Expression): Expression {
  if (!isBitPattern(expression)) return expression;
  const bytes = (expression.value as string).slice(-INTEGER_BYTES);
  const digits = String(256n ** BigInt(bytes.length) - 1n).length;
  return constant(integerFromBytes(bytes), integerType('bigint', true, digits));
}

/** Whether it is built of constants alone. A parameter is not one: it changes between executions. */
export function isConstant(expression: Expression): boolean {
  if (expression.kind === 'row') return expression.items.every(isConstant);
  if (expression.kind !== 'call') return expression.kind === 'constant';
  const { volatility, waits } = expression.definition;
  return volatility === undefined && waits !== true && expression.args.every(isConstant);
}

function constantCompiler(session: Session): Compiler {
  const compiler: Compiler = {
    session,
    row: [],
    value(expression: Expression): Evaluator {
      return expression.kind === 'call' ? expression.compile(compiler) : () => (expression as Constant).value;
    },
    slotOf: (): undefined => undefined,
    encodedSlotOf: (): undefined => undefined,
    perExecution: <T>(compute: () => T): (() => T) => compute,
    waiting(): never {
      throw new InvariantError('a constant never waits');
    },
  };
  return compiler;
}

/** For `bind`: the argument's value as `read` gives it, or undefined when it is not a constant. */
export function knownValue<T extends Value>(
  expression: Expression,
  read: (expression: Expression, compiler: Compiler) => Evaluator<T>,
  session: Session,
): T | null | undefined {
  return isConstant(expression) ? read(expression, constantCompiler(session))() : undefined;
}

const KEYWORD_TYPE = varcharType(64, SYSTEM_COLLATION);

/** An argument that is syntax, such as TRIM's side. It is a string, with a type of its own. */
export const keyword = (word: string): Constant => constant(word, KEYWORD_TYPE);

export const isKeyword = (expression: Expression): boolean => expression.type === KEYWORD_TYPE;

export const keywordOf = (expression: Expression): string => String((expression as Constant).value);
