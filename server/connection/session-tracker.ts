import type { SessionChanges } from '../../protocol/responses.ts';
import type { Session } from '../../sql/session/session.ts';
import { show } from '../../sql/system/variables/domains.ts';
import { findVariable, livesIn, storedValue, VARIABLES, type Variable } from '../../sql/system/variables/variables.ts';

const EVERY_VARIABLE = '*';

/** CLIENT_SESSION_TRACK: finds what a driver must be told, such as the character set after SET NAMES. */
export class SessionTracker {
  private readonly session: Session;
  private database: string | null = null;
  /** The value of session_track_system_variables that `tracked` was made from. */
  private list: string | null = null;
  private tracked: { readonly variable: Variable; value: unknown }[] = [];

  constructor(session: Session) {
    this.session = session;
    this.followList();
  }

  /** Since the last call. */
  changes(): SessionChanges | null {
    const { variables, database } = this.session;
    let changed: [string, string][] | null = null;
    for (const entry of this.tracked) {
      const value = storedValue(variables, entry.variable);
      if (value === entry.value) continue;
      entry.value = value;
      changed ??= [];
      changed.push([entry.variable.name, show(entry.variable.domain, value)]);
    }
    this.followList();
    const moved = database !== this.database && variables.session_track_schema;
    this.database = database;
    return changed === null && !moved ? null : { variables: changed ?? [], database: moved ? (database ?? '') : null };
  }

  private followList(): void {
    const { variables } = this.session;
    if (this.list === variables.session_track_system_variables) return;
    this.list = variables.session_track_system_variables;
    const names = this.list.split(',').map((name) => name.trim());
    const named = names.includes(EVERY_VARIABLE) ? VARIABLES : names.flatMap((name) => findVariable(name) ?? []);
    this.tracked = [...new Set(named)]
      .filter((variable) => livesIn(variable, 'session'))
      .map((variable) => ({ variable, value: storedValue(variables, variable) }));
  }
}
