import type { Task } from '../../core/fiber.ts';
import { SqlMode } from '../../core/sql-mode.ts';
import type { Collation } from '../../core/text/collation.ts';
import { Capability } from '../../protocol/constants.ts';
import { Accounts } from '../../sql/accounts/accounts.ts';
import { passwordHasLapsed } from '../../sql/accounts/password-policy.ts';
import type { SqlConnection } from '../../sql/connection.ts';
import type { Access } from '../../sql/session/access.ts';
import type { Channel } from './channel.ts';
import { StatementHandles } from './prepared-statements.ts';
import { Replies } from './replies.ts';

/** A client that has logged in: its session, and the protocol's state beside it. */
export class Client {
  readonly sql: SqlConnection;
  readonly channel: Channel;
  readonly capabilities: number;
  /** The one that it named when it logged in. */
  collation: Collation;
  replies: Replies;
  statements: StatementHandles;
  multiStatements: boolean;
  /** It logged in with an expired password, and had not set a new one when last asked. */
  passwordExpired = false;

  constructor(sql: SqlConnection, channel: Channel, capabilities: number, collation: Collation) {
    this.sql = sql;
    this.channel = channel;
    this.capabilities = capabilities;
    this.collation = collation;
    this.multiStatements = (capabilities & Capability.MULTI_STATEMENTS) !== 0;
    this.applyHandshake();
    this.replies = new Replies(channel, sql.session, capabilities);
    this.statements = new StatementHandles(sql, channel, this.replies);
  }

  /** Rolls back, and goes on in a new session. */
  *restart(access: Access): Task<void> {
    this.statements.closeCursors();
    yield* this.sql.reset(access);
    this.applyHandshake();
    this.replies = new Replies(this.channel, this.sql.session, this.capabilities);
    this.statements = new StatementHandles(this.sql, this.channel, this.replies);
  }

  stillExpired(): boolean {
    const { instance, access } = this.sql.session;
    const account = instance.components.get(Accounts).find(access.account);
    this.passwordExpired = account === undefined || passwordHasLapsed(account, instance);
    return this.passwordExpired;
  }

  private applyHandshake(): void {
    const { variables } = this.sql.session;
    const { charset } = this.collation;
    variables.character_set_client = charset;
    variables.character_set_results = charset;
    variables.character_set_connection = charset;
    variables.collation_connection = this.collation;
    if (this.capabilities & Capability.INTERACTIVE) variables.wait_timeout = variables.interactive_timeout;
    if (this.capabilities & Capability.IGNORE_SPACE) {
      variables.sql_mode = SqlMode.parse(`${variables.sql_mode.text},IGNORE_SPACE`);
    }
  }
}
