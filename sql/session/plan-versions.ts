/**
 * Tells a session's cached plans whether what they were made under still holds.
 *
 * A session outlives its connection, and keeps its plans for the next one. That one starts under a new version of the
 * settings. If it comes to have the settings that the last one left with, their old version returns, and the plans with it.
 */
import { livesIn, storedValue, VARIABLES } from '../system/variables/variables.ts';
import type { Session } from './session.ts';

const PLANNING_VARIABLES = VARIABLES.filter((variable) => livesIn(variable, 'session') && !variable.keepsPlans);
const NEVER = -1;

interface Bequest {
  readonly version: number;
  readonly settings: string;
}

function describeSettings({ access: { login, account, roles }, database, variables }: Session): string {
  const values = PLANNING_VARIABLES.map((variable) => {
    const value = variable.domain.expose(storedValue(variables, variable));
    return value === null ? null : String(value);
  });
  return JSON.stringify([login, account, roles, database, values]);
}

export class PlanVersions {
  /** Of the session's variables and its current database. */
  settings = 0;
  private readonly session: Session;
  private highest = 0;
  private bequest: Bequest | null = null;
  private comparedAt = NEVER;

  constructor(session: Session) {
    this.session = session;
  }

  /** Of tables and global settings. Each part only grows, so the sum stands still only if all do. */
  get schema(): number {
    const { instance, temporaryTables } = this.session;
    return instance.engine.dictionary.version + instance.planVersion + temporaryTables.version;
  }

  settingsChanged(): void {
    this.settings = ++this.highest;
  }

  /** As a connection ends. One that ran no statement passes on what it was left. */
  bequeath(): void {
    if (this.bequest === null || this.comparedAt !== NEVER) {
      this.bequest = { version: this.settings, settings: describeSettings(this.session) };
    }
    this.comparedAt = NEVER;
    this.settingsChanged();
  }

  /** Between statements, since a hint or a stored program changes settings for a while. */
  inheritIfAlike(): void {
    const { bequest } = this;
    if (bequest === null || this.comparedAt === this.settings) return;
    this.comparedAt = this.settings;
    if (describeSettings(this.session) !== bequest.settings) return;
    this.settings = bequest.version;
    this.bequest = null;
  }
}
