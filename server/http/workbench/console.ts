/** A session that the page drives. It is one like any client's: PROCESSLIST shows it, and KILL ends it. */
import { MysqlError, queryInterrupted } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import { UTF8MB4 } from '../../../core/text/charsets.ts';
import { defaultCollation } from '../../../core/text/collations.ts';
import type { Account } from '../../../sql/accounts/account.ts';
import { AccountAccess } from '../../../sql/accounts/account-access.ts';
import { hidePasswords } from '../../../sql/accounts/redact.ts';
import { SqlConnection } from '../../../sql/connection.ts';
import type { AccountName } from '../../../sql/session/access.ts';
import type { Instance } from '../../../sql/session/instance.ts';
import type { Session } from '../../../sql/session/session.ts';
import { selectDatabase } from '../../../sql/statements/set/use.ts';
import { admit } from '../../connection/login.ts';
import type { Cell, ScriptResult } from './api.ts';
import { Refusal } from './refusal.ts';
import { Transcript } from './transcript.ts';

const ROWS_SHOWN = 1000;
const TICKS_PER_STATEMENT = 64;
const INTERRUPT_AGAIN_MS = 100;

export class Console {
  readonly session: Session;
  /** Null until it is closed. */
  closed: Promise<void> | null = null;
  private readonly sql: SqlConnection;
  private running: Promise<unknown> | null = null;
  private cancelled = false;

  private constructor(instance: Instance, access: AccountAccess) {
    this.sql = new SqlConnection(instance, instance.nextSessionId(), access, {
      host: access.login.host,
      tls: null,
      compressed: false,
      attributes: new Map([['program_name', 'workbench']]),
      reportsMatchedRows: false,
      close: () => void this.close(),
    });
    this.session = this.sql.session;
  }

  /** Under the same limits as a connection to the MySQL port. */
  static async open(instance: Instance, account: Account, login: AccountName): Promise<Console> {
    const access = new AccountAccess(instance, account, login);
    const opened = new Console(instance, access);
    const collation = defaultCollation(UTF8MB4);
    const { variables } = opened.session;
    variables.character_set_client = variables.character_set_connection = UTF8MB4;
    variables.collation_connection = collation;
    instance.status.Connections++;
    try {
      const client = { sql: opened.sql, passwordExpired: false };
      await opened.perform(admit(client, { login: { database: '' }, account, access, collation }));
    } catch (error) {
      await opened.close();
      throw error;
    }
    return opened;
  }

  /** Runs the user's statements, until one fails. */
  async runScript(script: string, database: string | null): Promise<ScriptResult> {
    const { session } = this;
    const transcript = new Transcript(session, ROWS_SHOWN);
    await this.perform(this.statements(script, database, transcript));
    return {
      results: transcript.results,
      omittedResults: transcript.omittedResults,
      connectionId: session.id,
      database: session.database,
      inTransaction: session.control.open,
    };
  }

  /** Runs exactly one statement, and throws its error. */
  async rows(statement: string): Promise<readonly (readonly Cell[])[]> {
    if (this.cancelled) throw queryInterrupted();
    const transcript = new Transcript(this.session, Number.POSITIVE_INFINITY);
    const source = this.session.variables.character_set_client.toBytes(statement);
    transcript.end('', await this.perform(this.sql.query(source, 0, false, transcript)), null);
    return transcript.results[0].rows;
  }

  use(database: string | null): void {
    if (database !== null && database !== this.session.database) selectDatabase(this.session, database);
  }

  /** Stops the running statement, and those that were to follow it. */
  cancel(): void {
    if (this.running === null) return;
    this.cancelled = true;
    this.session.fiber.interrupt(queryInterrupted());
  }

  close(): Promise<void> {
    this.closed ??= this.rollBack();
    return this.closed;
  }

  private async rollBack(): Promise<void> {
    const { fiber, instance } = this.session;
    // KILL of one's own connection gets here from inside the statement.
    await null;
    // A stored program may take an interruption and go on.
    const insisting = setInterval(() => this.cancel(), INTERRUPT_AGAIN_MS);
    this.cancel();
    await this.running?.catch(() => {});
    clearInterval(insisting);
    await fiber.complete(this.sql.close()).catch((error) => instance.logger.error(`Closing a console: ${error}`));
  }

  private async perform<T>(task: Task<T>): Promise<T> {
    if (this.closed !== null) throw queryInterrupted();
    if (this.running !== null) throw new Refusal(409, 'This console is still running a statement.');
    this.cancelled = false;
    const running = this.session.fiber.complete(task);
    this.running = running;
    try {
      return await running;
    } finally {
      this.running = null;
    }
  }

  private *statements(script: string, database: string | null, transcript: Transcript): Task<void> {
    const { sql, session } = this;
    const charset = session.variables.character_set_client;
    const source = charset.toBytes(script);
    this.use(database);
    for (let offset = 0; offset < source.length; offset = sql.nextOffset) {
      const text = (): string => hidePasswords(charset.fromBytes(source.slice(offset, sql.nextOffset)));
      try {
        if (this.cancelled || this.closed !== null) throw queryInterrupted();
        if (session.fiber.tick(TICKS_PER_STATEMENT)) yield session.fiber.pause;
        const outcome = yield* sql.query(source, offset, true, transcript);
        transcript.end(text(), outcome, null);
      } catch (error) {
        if (!(error instanceof MysqlError)) throw error;
        transcript.end(text(), null, error);
        return;
      }
    }
  }
}
