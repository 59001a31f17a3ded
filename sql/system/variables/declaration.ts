/**
 * How a system variable is declared. One declaration feeds its flag, SET, `@@name`, SHOW VARIABLES and the manual:
 *
 *   wait_timeout: both(integer(1, YEAR), '28800', 'Seconds before an idle connection is closed.'),
 *
 * The default is written as a flag's value would be. The value is held parsed, as a property of that name.
 */

import type { Task } from '../../../core/fiber.ts';
import type { Session } from '../../session/session.ts';
import type { Domain } from './domains.ts';

export type Scope = 'global' | 'session';

export interface Traits<T> {
  /** `always`: only a flag sets it. `session`: a session's copy is fixed when it connects. */
  readonly readOnly?: 'always' | 'session';
  /** No flag sets it either: it reports a fact. */
  readonly fact?: boolean;
  /** Accepted for the tools that set it, though it tunes something that this server does not have. */
  readonly noEffect?: boolean;
  /** Cached plans stay valid when it changes. Without this, a change drops them. */
  readonly keepsPlans?: boolean;
  /** Setting even the session's value takes a privilege. */
  readonly restricted?: boolean;
  /** Older spellings. */
  readonly aliases?: readonly string[];
  /** The other variables that a value sets, by name. */
  implies?(value: T): object;
  /** For a value that lives elsewhere. */
  read?(session: Session, scope: Scope): T;
  /** Throws to refuse a new value. Every assignment of a SET is checked before the first is made. */
  check?(session: Session, value: T, scope: Scope): void;
  /** Work that must precede the change, and may wait. */
  prepare?(session: Session, value: T, scope: Scope): Task<void>;
  /** Runs once the value is stored. */
  changed?(session: Session, value: T, scope: Scope): void;
}

export interface Declaration<T = unknown, Where extends Scope | 'both' = Scope | 'both'> extends Traits<T> {
  readonly scope: Where;
  readonly domain: Domain<T>;
  readonly default: string | null;
  readonly help: string;
}

function declarer<Where extends Scope | 'both'>(scope: Where) {
  return <T>(
    domain: Domain<T>,
    initial: string | null,
    help: string,
    traits?: Traits<NoInfer<T>>,
  ): Declaration<T, Where> => ({
    scope,
    domain,
    default: initial,
    help,
    ...traits,
  });
}

export const global = declarer('global');
export const local = declarer('session');
/** A session's value starts as a copy of the global one. */
export const both = declarer('both');

export const READ_ONLY = { readOnly: 'always' } as const;
export const FACT = { readOnly: 'always', fact: true } as const;
export const NO_EFFECT = { noEffect: true, keepsPlans: true } as const;
export const KEEPS_PLANS = { keepsPlans: true } as const;

export const YEAR_IN_SECONDS = 365 * 24 * 60 * 60;
