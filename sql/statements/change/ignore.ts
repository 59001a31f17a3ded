/** IGNORE: a row that breaks a constraint is skipped with a warning. */
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Session } from '../../session/session.ts';
import type { RowWriter } from './row-writer.ts';

export const SKIPPED: unique symbol = Symbol('skipped');

const FOREIGN_KEY_ERRORS = new Set([1451, 1452, 1761]);

export class Faults {
  readonly ignores: boolean;
  private readonly session: Session;

  constructor(ignores: boolean, session: Session) {
    this.ignores = ignores;
    this.session = session;
  }

  /** Returns only if the row is to be skipped. */
  report(error: MysqlError): void {
    if (!this.ignores) throw error;
    this.session.warnOnly(error);
  }

  /** Runs a write that has not begun. A foreign key fails after the write, which must then be undone. */
  guard<T>(writer: RowWriter, write: Task<T>): Task<T | typeof SKIPPED> {
    return this.ignores && writer.checksKeys ? this.undoingFailure(write) : write;
  }

  private *undoingFailure<T>(write: Task<T>): Task<T | typeof SKIPPED> {
    const { transaction } = this.session;
    const before = transaction.savepoint();
    try {
      return yield* write;
    } catch (error) {
      if (!(error instanceof MysqlError && FOREIGN_KEY_ERRORS.has(error.errno))) throw error;
      yield* transaction.rollbackTo(before);
      this.report(error);
      return SKIPPED;
    }
  }
}
