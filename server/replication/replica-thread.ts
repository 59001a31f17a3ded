import { MysqlError, queryInterrupted } from '../../core/errors/mysql-error.ts';
import { replicaFatal } from '../../core/errors/replication.ts';
import type { Task } from '../../core/fiber.ts';
import { AccountAccess } from '../../sql/accounts/account-access.ts';
import { SqlConnection } from '../../sql/connection.ts';
import type { Instance } from '../../sql/session/instance.ts';
import { NO_LINK } from '../../sql/session/session.ts';
import type { ThreadStatus } from '../../sql/statements/replication/services.ts';
import { messageOf } from '../startup-error.ts';

const SYSTEM_USER = { user: 'system user', host: '' };

/** One of the replica's two lines of work. It has a session of its own, so PROCESSLIST shows it and KILL stops it. */
export abstract class ReplicaThread implements ThreadStatus {
  error: ThreadStatus['error'] = null;
  protected readonly instance: Instance;
  protected stopping = false;
  private sql: SqlConnection | null = null;
  private finished = Promise.resolve();

  constructor(instance: Instance) {
    this.instance = instance;
  }

  protected abstract work(sql: SqlConnection): Task<void>;

  get running(): boolean {
    return this.sql !== null;
  }

  get state(): string {
    return this.sql === null ? '' : (this.sql.session.fiber.waitingFor?.state ?? 'executing');
  }

  start(): void {
    if (this.running) return;
    const { instance } = this;
    const link = { ...NO_LINK, close: (): void => void this.stop() };
    const sql = new SqlConnection(
      instance,
      instance.nextSessionId(),
      new AccountAccess(instance, null, SYSTEM_USER),
      link,
    );
    sql.session.command = 'Connect';
    this.sql = sql;
    this.stopping = false;
    this.error = null;
    this.finished = this.run(sql);
  }

  stop(): Promise<void> {
    if (!this.stopping) this.sql?.session.fiber.interrupt(queryInterrupted());
    this.stopping = true;
    return this.finished;
  }

  protected report(thrown: unknown): void {
    const { errno, message } = asMysqlError(thrown);
    if (message !== this.error?.message) this.instance.logger.error(`Replica: ${message}`);
    this.error = { errno, message, time: this.instance.clock.now() };
  }

  private async run(sql: SqlConnection): Promise<void> {
    const { fiber } = sql.session;
    await fiber.complete(this.work(sql)).catch((error) => this.stopping || this.report(error));
    await fiber.complete(sql.close()).catch((error) => this.report(error));
    this.sql = null;
  }
}

export function asMysqlError(thrown: unknown): MysqlError {
  return thrown instanceof MysqlError ? thrown : replicaFatal(messageOf(thrown));
}
