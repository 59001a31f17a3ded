/** Changes of system variables, each in two steps, so that a SET with one bad assignment makes none. */

import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import {
  globalOnlyVariable,
  readOnlyInSession,
  sessionOnlyVariable,
  variableNotPersisted,
  wrongKindOfVariable,
  wrongValueForVariable,
} from '../../../core/errors/variables.ts';
import type { Task } from '../../../core/fiber.ts';
import { doubleConverter } from '../../../core/types/convert-number.ts';
import { textConverter } from '../../../core/types/convert-text.ts';
import { isIntegral, isNumeric } from '../../../core/types/types.ts';
import type { Integer } from '../../../core/value.ts';
import type { Expression } from '../../parser/ast/expression.ts';
import type { VariableScope } from '../../parser/ast/session.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { Outcome } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session, TypedValue } from '../../session/session.ts';
import type { Scope } from '../../system/variables/declaration.ts';
import type { Setting } from '../../system/variables/domains.ts';
import { show } from '../../system/variables/domains.ts';
import { persistedFlags, savePersistedFlags } from '../../system/variables/persisted.ts';
import { valuesOf } from '../../system/variables/reading.ts';
import type { Variable } from '../../system/variables/variables.ts';
import {
  defaultValue,
  findVariable,
  livesIn,
  parseSetting,
  requireVariable,
  storedValue,
  storeValue,
} from '../../system/variables/variables.ts';
import { evaluate } from '../query/run.ts';

/** An assignment that has been checked. */
export type PendingChange = () => Task<void> | void;

function settingOf({ type, value }: TypedValue, session: Session): Setting {
  if (value === null) return null;
  if (isIntegral(type)) return BigInt(value as Integer);
  return isNumeric(type) ? doubleConverter(type, session)(value) : textConverter(type, session)(value);
}

/** Of the flags that SET cannot change, a statement may not choose those that name files, or say where to listen. */
const isPersistable = ({ domain, name }: Variable): boolean => domain.kind !== 'string' && !/port$|^skip_/.test(name);

function checkAllowed(variable: Variable, scope: VariableScope, session: Session): void {
  const { name } = variable;
  const { access } = session;
  if (variable.readOnly === 'always') {
    if (scope !== 'persist-only' || variable.fact) throw wrongKindOfVariable(name, 'read only');
    if (!isPersistable(variable)) throw wrongKindOfVariable(name, 'non persistent read only');
  }
  if (scope !== 'session') {
    if (!livesIn(variable, 'global')) throw sessionOnlyVariable(name);
    access.requireGlobal('SUPER', 'SYSTEM_VARIABLES_ADMIN');
    return;
  }
  if (!livesIn(variable, 'session')) throw globalOnlyVariable(name);
  if (variable.readOnly === 'session') throw readOnlyInSession(name);
  if (variable.restricted) access.requireGlobal('SUPER', 'SYSTEM_VARIABLES_ADMIN', 'SESSION_VARIABLES_ADMIN');
}

function* assignVariable(session: Session, variable: Variable, scope: Scope, value: unknown): Task<void> {
  const values = valuesOf(session, scope);
  if (variable.prepare) yield* variable.prepare(session, value, scope);
  const { expose } = variable.domain;
  const changesPlans = !variable.keepsPlans && expose(storedValue(values, variable)) !== expose(value);
  storeValue(values, variable, value);
  variable.changed?.(session, value, scope);
  if (changesPlans && scope === 'global') session.instance.planVersion++;
  else if (changesPlans) session.forgetPlans();
}

function persist({ instance: { disk } }: Session, variable: Variable, value: unknown): void {
  const flags = persistedFlags(disk);
  // A flag cannot say NULL, so such a value goes back to the default.
  if (value === null) flags.delete(variable.name);
  else flags.set(variable.name, show(variable.domain, value));
  savePersistedFlags(disk, flags);
}

/** Undefined means DEFAULT: the global value for a session, and the built-in one for the server. */
export function checkChange(
  session: Session,
  name: string,
  written: VariableScope,
  setting: Setting | undefined,
): PendingChange {
  const variable = requireVariable(name);
  checkAllowed(variable, written, session);
  const scope = written === 'session' ? 'session' : 'global';
  let value: unknown;
  if (setting !== undefined) {
    const warn = (warning: MysqlError): void => {
      if (session.sqlMode.text.includes('STRICT_ALL_TABLES')) throw wrongValueForVariable(name, String(setting));
      session.warnOnly(warning);
    };
    value = parseSetting(variable, setting, storedValue(valuesOf(session, scope), variable), warn);
  } else {
    value =
      scope === 'session' && variable.scope === 'both'
        ? storedValue(session.instance.globals, variable)
        : defaultValue(variable);
  }
  variable.check?.(session, value, scope);
  return function* (): Task<void> {
    if (written !== 'persist-only') yield* assignVariable(session, variable, scope, value);
    if (written === 'persist' || written === 'persist-only') persist(session, variable, value);
  };
}

/** A bare word on the right is a string, not a column. */
export function* evaluateSetting(value: Expression, session: Session): Task<Setting | undefined> {
  if (value.kind === 'default' && value.column === null) return undefined;
  if (value.kind === 'column' && value.table === null) return value.name;
  return settingOf(yield* evaluate(value, session), session);
}

export function resetPersisted({ name, ifExists }: StatementOf<'reset-persist'>, session: Session): Outcome {
  session.access.requireGlobal('SUPER', 'SYSTEM_VARIABLES_ADMIN');
  const { disk } = session.instance;
  const flags = persistedFlags(disk);
  if (name === null) flags.clear();
  else if (!flags.delete(findVariable(name)?.name ?? name)) {
    if (!ifExists) throw variableNotPersisted(name);
    session.warnOnly(variableNotPersisted(name));
  }
  savePersistedFlags(disk, flags);
  return NOTHING_CHANGED;
}
