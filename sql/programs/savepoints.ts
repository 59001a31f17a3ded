import { noSuchSavepoint } from '../../core/errors/transactions.ts';
import type { Task } from '../../core/fiber.ts';
import type { Savepoint, Transaction } from '../../engine/handler.ts';
import type { Statement } from '../parser/ast/statement.ts';
import { NOTHING_CHANGED, type Outcome } from '../session/result.ts';

type SavepointStatement = Extract<Statement, { kind: `${string}savepoint` }>;

export const isSavepointStatement = (statement: Statement): statement is SavepointStatement =>
  statement.kind.endsWith('savepoint');

/** Those of one call of a function or a trigger. Going back to one of the session's would undo half a statement. */
export class InnerSavepoints {
  private readonly marks: { readonly key: string; readonly savepoint: Savepoint }[] = [];

  *perform({ kind, name }: SavepointStatement, transaction: Transaction): Task<Outcome> {
    const { marks } = this;
    const key = name.toLowerCase();
    const at = marks.findIndex((mark) => mark.key === key);
    if (kind === 'savepoint') {
      if (at >= 0) marks.splice(at, 1);
      marks.push({ key, savepoint: transaction.savepoint() });
      return NOTHING_CHANGED;
    }
    if (at < 0) throw noSuchSavepoint(name);
    marks.length = kind === 'release-savepoint' ? at : at + 1;
    if (kind === 'rollback-to-savepoint') yield* transaction.rollbackTo(marks[at].savepoint);
    return NOTHING_CHANGED;
  }
}
