import { noSuchDefiner } from '../../core/errors/accounts.ts';
import type { Task } from '../../core/fiber.ts';
import { collationNamed } from '../../core/text/collations.ts';
import { AccountAccess } from '../accounts/account-access.ts';
import { Accounts } from '../accounts/accounts.ts';
import { parseProgramBody } from '../parser/parser.ts';
import type { Access, AccountName } from '../session/access.ts';
import type { Session } from '../session/session.ts';
import { type Activation, type ProgramSettings, settingsOf } from './activation.ts';
import { BlockScope, type Step } from './block-scope.ts';
import { ProgramCompiler } from './compiler.ts';
import type { ProgramDefinition } from './definitions.ts';
import type { ProgramKind } from './restrictions.ts';
import type { Variable, Variables } from './variable.ts';

/** The rights of an account that is not logged in. USER() still names the session's client. */
function accessAs(name: AccountName, { instance, access }: Pick<Session, 'instance' | 'access'>): Access {
  const account = instance.components.get(Accounts).find(name);
  if (account === undefined) throw noSuchDefiner(name);
  return new AccountAccess(instance, account, access.login);
}

export interface ProgramParts {
  readonly parameters?: readonly Variable[];
  readonly result?: Variable | null;
  readonly rows?: Variables;
}

/** A compiled body with its variables. It belongs to one session, and serves one call at a time. */
export class Program {
  readonly parameters: readonly Variable[];
  readonly result: Variable | null;
  private readonly session: Session;
  private readonly settings: ProgramSettings;
  private readonly compiler: ProgramCompiler;
  private readonly body: Step;
  private borrowed: { readonly name: AccountName; readonly version: number; readonly access: Access } | null = null;

  constructor(
    kind: ProgramKind,
    definition: ProgramDefinition,
    { parameters = [], result = null, rows }: ProgramParts,
    session: Session,
  ) {
    this.parameters = parameters;
    this.result = result;
    this.session = session;
    this.settings = settingsOf(definition);
    this.compiler = new ProgramCompiler(session, {
      kind,
      collation: collationNamed(definition.databaseCollation),
      result,
    });
    const scope = new BlockScope(null, { rows });
    for (const parameter of parameters) scope.variables.set(parameter.name.toLowerCase(), parameter);
    const { sql_mode: mode, character_set_client: charset } = this.settings;
    this.body = this.compiler.compile(parseProgramBody(definition.body, { ...mode, charset }), scope);
  }

  get hasReturn(): boolean {
    return this.compiler.hasReturn;
  }

  /** The rights of `name`, or the session's for null. */
  rightsOf(name: AccountName | null): Access {
    const { session } = this;
    if (name === null) return session.access;
    const { version } = session.instance.components.get(Accounts);
    if (this.borrowed?.name !== name || this.borrowed.version !== version)
      this.borrowed = { name, version, access: accessAs(name, session) };
    return this.borrowed.access;
  }

  /** Returns whether it ended with RETURN. */
  *run(activation: Activation, access: Access): Task<boolean> {
    return (yield* activation.enter(this.settings, access, this.body())) === this.compiler.returning;
  }
}
