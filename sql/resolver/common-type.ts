import { commonCollation } from '../../core/text/coercibility.ts';
import { type AssignedColumn, assigner } from '../../core/types/assign.ts';
import { commonType } from '../../core/types/common-type.ts';
import { isTextual, sameType } from '../../core/types/types.ts';
import { bindCall, defaultCoercibility } from '../functions/call.ts';
import type { Evaluator, FunctionDefinition } from '../functions/definition.ts';
import type { Session } from '../session/session.ts';
import { refusingWarnings } from '../session/strict-context.ts';
import type { Expression, Typed } from './expression.ts';

/** The type of a column that takes its values from all the operands, as a UNION's does. */
export function unifiedType(operands: readonly Typed[], operation: string, session: Session): Typed {
  const types = operands.map((operand) => operand.type);
  const text = types.some(isTextual)
    ? commonCollation(operands, operation, session.variables.collation_connection, 'result')
    : null;
  const type = commonType(types, text?.collation ?? session.variables.collation_connection);
  return {
    type,
    nullable: operands.some((operand) => operand.nullable),
    coercibility: text?.coercibility ?? defaultCoercibility(type),
  };
}

/** The value as a column would hold it, for a type that was fixed without regard to it: strict mode refuses a misfit. */
export function storedAs(expression: Expression, column: AssignedColumn, session: Session): Expression {
  if (sameType(expression.type, column.type)) return expression;
  const strictly = refusingWarnings(session, () => session.sqlMode.strict);
  const definition: FunctionDefinition = {
    name: 'cast',
    minArguments: 1,
    maxArguments: 1,
    bind: ([argument]) => ({
      type: column.type,
      nullable: true,
      compile(compiler): Evaluator {
        const evaluate = compiler.value(argument);
        const assign = assigner(argument.type, column, strictly);
        return () => {
          const value = evaluate();
          return value === null ? null : assign(value);
        };
      },
    }),
  };
  return bindCall(definition, [expression], session);
}
