/** SET in all its forms. */

import { notSupported } from '../../../core/errors/mysql-error.ts';
import { column } from '../ast/build.ts';
import type { Expression } from '../ast/expression.ts';
import type { SetAssignment, VariableScope } from '../ast/session.ts';
import type { Statement } from '../ast/statement.ts';
import type { Reader } from '../reader.ts';
import { parseSetDefaultRole, parseSetPassword, roleSelection } from './account.ts';
import { acceptCharsetKeyword, charsetOrDefault, userVariable } from './common.ts';
import { expectEquals } from './dml.ts';
import { variablePath } from './primary.ts';
import { valueOrDefault } from './query.ts';
import { parseSetTransaction } from './transaction.ts';

const SCOPES = new Map<string, VariableScope>([
  ['global', 'global'],
  ['session', 'session'],
  ['local', 'session'],
  ['persist', 'persist'],
  ['persist_only', 'persist-only'],
]);

/** Whether the current word is assigned to, which makes it a name and no keyword. */
function isAssigned(reader: Reader): boolean {
  const { token } = reader.peek();
  return token === '=' || token === ':=';
}

function acceptScope(reader: Reader): VariableScope | null {
  return SCOPES.has(reader.token) && !isAssigned(reader) ? reader.choose(SCOPES) : null;
}

/** After SET. */
export function parseSet(reader: Reader): Statement {
  if (reader.accept('password')) return parseSetPassword(reader);
  if (reader.acceptAll('default', 'role')) return parseSetDefaultRole(reader);
  if (reader.acceptAll('resource', 'group')) throw notSupported('resource groups');
  if (reader.is('role') && !isAssigned(reader)) {
    reader.advance();
    return { kind: 'set-role', roles: roleSelection(reader) };
  }
  // A scope keyword holds for the assignments after it, until the next.
  let scope = acceptScope(reader);
  if (reader.is('transaction') && !isAssigned(reader) && scope !== 'persist' && scope !== 'persist-only') {
    reader.advance();
    return parseSetTransaction(reader, scope);
  }
  const assignments = [assignment(reader, scope, scope === null)];
  while (reader.accept(',')) {
    const written = acceptScope(reader);
    scope = written ?? scope;
    assignments.push(assignment(reader, scope, written === null));
  }
  return { kind: 'set', assignments };
}

function assignment(reader: Reader, scope: VariableScope | null, bare: boolean): SetAssignment {
  if (reader.isType('variable')) {
    const { name } = userVariable(reader);
    expectEquals(reader);
    return { kind: 'user-variable', name, value: reader.expression() };
  }
  if (reader.accept('@@')) {
    const parts = variablePath(reader);
    const written = parts.length > 1 ? (SCOPES.get(parts[0]) ?? null) : null;
    const name = parts.slice(written === null ? 0 : 1).join('.');
    return { kind: 'system-variable', scope: written, bare: false, name, value: assignedValue(reader) };
  }
  if (!isAssigned(reader)) {
    if (acceptCharsetKeyword(reader)) return { kind: 'charset', charset: charsetOrDefault(reader) };
    if (reader.accept('names')) {
      const charset = charsetOrDefault(reader);
      return { kind: 'names', charset, collation: reader.accept('collate') ? charsetOrDefault(reader) : null };
    }
  }
  return { kind: 'system-variable', scope, bare, name: variablePath(reader).join('.'), value: assignedValue(reader) };
}

function assignedValue(reader: Reader): Expression {
  expectEquals(reader);
  if (['on', 'all', 'binary', 'row', 'system'].includes(reader.token)) {
    const next = reader.peek();
    if (next.type === 'end' || next.token === ',' || next.token === ';') return column(reader.takeText());
  }
  return valueOrDefault(reader);
}
