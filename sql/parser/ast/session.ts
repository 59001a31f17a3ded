/** Statements about the connection's own state: USE, SET and prepared statements. */
import type { Expression, StringLiteral, UserVariable } from './expression.ts';

export type SessionStatement =
  | { readonly kind: 'use'; readonly database: string }
  | { readonly kind: 'set'; readonly assignments: readonly SetAssignment[] }
  | { readonly kind: 'prepare'; readonly name: string; readonly text: StringLiteral | UserVariable }
  | { readonly kind: 'execute'; readonly name: string; readonly using: readonly UserVariable[] }
  | { readonly kind: 'deallocate'; readonly name: string }
  /** Nothing but comments. */
  | { readonly kind: 'empty' };

export type VariableScope = 'global' | 'session' | 'persist' | 'persist-only';

export type SetAssignment =
  | { readonly kind: 'user-variable'; readonly name: string; readonly value: Expression }
  | SystemVariableAssignment
  /** SET NAMES. A null character set is DEFAULT. */
  | { readonly kind: 'names'; readonly charset: string | null; readonly collation: string | null }
  | { readonly kind: 'charset'; readonly charset: string | null };

export interface SystemVariableAssignment {
  readonly kind: 'system-variable';
  /** Null when none applies. */
  readonly scope: VariableScope | null;
  /** Written with neither `@@` nor a scope, so that in a stored program it may be a variable, or NEW.x. */
  readonly bare: boolean;
  /** Lower case; it may hold a dot. */
  readonly name: string;
  /** A bare word, even ON, arrives as a column reference; DEFAULT as `default`. */
  readonly value: Expression;
}
