import { operandColumns, wrongParameterCount } from '../../core/errors/functions.ts';
import { COERCIBILITY } from '../../core/text/coercibility.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { isTextual } from '../../core/types/types.ts';
import type { Call, Expression } from '../resolver/expression.ts';
import type { Session } from '../session/session.ts';
import type { FunctionDefinition } from './definition.ts';

/** That of a value which no column or COLLATE clause has a say in. */
export function defaultCoercibility(type: SqlType): number {
  if (type.kind === 'null') return COERCIBILITY.ignorable;
  if (type.kind === 'json') return COERCIBILITY.implicit;
  return isTextual(type) ? COERCIBILITY.literal : COERCIBILITY.numeric;
}

export function requireScalars(args: readonly Expression[]): void {
  if (args.some((argument) => argument.kind === 'row')) throw operandColumns(1);
}

export function bindCall(definition: FunctionDefinition, args: readonly Expression[], session: Session): Call {
  if (args.length < definition.minArguments || args.length > definition.maxArguments) {
    throw wrongParameterCount(definition.name);
  }
  if (!definition.acceptsRows) requireScalars(args);
  const { type, nullable, coercibility = defaultCoercibility(type), compile } = definition.bind(args, session);
  return { kind: 'call', type, nullable, coercibility, definition, args, compile };
}
