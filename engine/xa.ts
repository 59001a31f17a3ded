/** Transactions whose commit another program coordinates. */
import type { Task } from '../core/fiber.ts';
import type { ByteString } from '../core/value.ts';
import type { Transaction } from './handler.ts';

export interface Xid {
  readonly formatId: number;
  readonly gtrid: ByteString;
  readonly bqual: ByteString;
}

const hex = (bytes: ByteString): string => Buffer.from(bytes, 'latin1').toString('hex');

/** As the binlog spells it: `X'6162',X'',1`. */
export const xidText = ({ gtrid, bqual, formatId }: Xid): string => `X'${hex(gtrid)}',X'${hex(bqual)}',${formatId}`;

/** A prepared transaction belongs to no connection. It keeps its locks, and survives a crash. */
export interface PreparedTransactions {
  list(): Xid[];
  has(xid: Xid): boolean;
  /** Takes over all that `transaction` has done, and leaves it free for the next. */
  prepare(transaction: Transaction, xid: Xid): Task<void>;
  /** `transaction` is the caller's, and must be idle. False if there is no such XID, or another caller has it. */
  decide(transaction: Transaction, xid: Xid, outcome: 'commit' | 'rollback'): Task<boolean>;
}
