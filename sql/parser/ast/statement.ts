import type { AccountStatement } from './account.ts';
import type { AdminStatement } from './admin.ts';
import type { DdlStatement } from './ddl.ts';
import type { DmlStatement } from './dml.ts';
import type { ProgramStatement } from './program.ts';
import type { ReplicationStatement } from './replication.ts';
import type { SessionStatement } from './session.ts';
import type { ShowStatement } from './show.ts';
import type { TransactionStatement } from './transaction.ts';

export type Statement =
  | DmlStatement
  | DdlStatement
  | SessionStatement
  | ShowStatement
  | AdminStatement
  | TransactionStatement
  | AccountStatement
  | ProgramStatement
  | ReplicationStatement;

/** The statement of one kind: `StatementOf<'commit'>`. */
export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { readonly kind: Kind }>;
