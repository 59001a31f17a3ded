/** Reads variables for `@@name` and SHOW VARIABLES. */
import { wrongKindOfVariable } from '../../../core/errors/variables.ts';
import { SYSTEM_COLLATION } from '../../../core/text/collations.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT_UNSIGNED, BOOLEAN, doubleType, varcharType } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import type { Scope } from './declaration.ts';
import { type Domain, SHOWN_DECIMALS } from './domains.ts';
import { livesIn, requireVariable, storedValue, type Variable, type VariableValues } from './variables.ts';

const LONGEST_TEXT = 21845;

const TYPES: Readonly<Record<Domain<unknown>['kind'], SqlType>> = {
  boolean: BOOLEAN,
  integer: BIGINT_UNSIGNED,
  double: doubleType(SHOWN_DECIMALS),
  string: varcharType(LONGEST_TEXT, SYSTEM_COLLATION),
};

export const valuesOf = (session: Session, scope: Scope): VariableValues =>
  scope === 'global' ? session.instance.globals : session.variables;

export function currentValue(session: Session, variable: Variable, scope: Scope): unknown {
  return variable.read ? variable.read(session, scope) : storedValue(valuesOf(session, scope), variable);
}

export interface VariableReader {
  readonly type: SqlType;
  read(session: Session): Value;
}

/** `@@name`, `@@global.name` or `@@session.name`. With no scope it is the session's value, if there is one. */
export function resolveVariable(name: string, wanted: Scope | null): VariableReader {
  const variable = requireVariable(name);
  const scope = wanted ?? (variable.scope === 'global' ? 'global' : 'session');
  if (!livesIn(variable, scope)) throw wrongKindOfVariable(name, variable.scope.toUpperCase());
  return {
    type: TYPES[variable.domain.kind],
    read: (session: Session): Value => variable.domain.expose(currentValue(session, variable, scope)),
  };
}
