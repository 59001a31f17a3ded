/** Transactions, table locks and XA. Each rule starts after the statement's first word. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { IsolationLevel } from '../../../engine/handler.ts';
import type { SetTransaction, TableLockRequest, TransactionStatement, Xid } from '../ast/transaction.ts';
import type { Reader } from '../reader.ts';
import { tableAlias } from './table-reference.ts';

const MAX_XID_PART_BYTES = 64;

function accessMode(reader: Reader): boolean {
  reader.expect('read');
  return reader.expectOneOf('only', 'write') === 'only';
}

export function parseStartTransaction(reader: Reader): TransactionStatement {
  let readOnly: boolean | null = null;
  let consistentSnapshot = false;
  if (reader.is('with') || reader.is('read')) {
    do {
      if (reader.acceptAll('with', 'consistent', 'snapshot')) consistentSnapshot = true;
      else {
        const mode = accessMode(reader);
        if (readOnly === !mode) throw reader.error();
        readOnly = mode;
      }
    } while (reader.accept(','));
  }
  return { kind: 'begin', readOnly, consistentSnapshot };
}

export function parseBegin(reader: Reader): TransactionStatement {
  reader.accept('work');
  return { kind: 'begin', readOnly: null, consistentSnapshot: false };
}

export function parseCompletion(reader: Reader, kind: 'commit' | 'rollback'): TransactionStatement {
  reader.accept('work');
  if (kind === 'rollback' && reader.accept('to')) {
    reader.accept('savepoint');
    return { kind: 'rollback-to-savepoint', name: reader.identifier() };
  }
  const choice = (word: string): boolean => {
    const chosen = !reader.accept('no');
    reader.expect(word);
    return chosen;
  };
  const chain = reader.accept('and') ? choice('chain') : null;
  const release = reader.is('no') || reader.is('release') ? choice('release') : null;
  if (chain === true && release === true) throw reader.error();
  return { kind, chain, release };
}

function isolationLevel(reader: Reader): IsolationLevel {
  if (reader.accept('serializable')) return 'SERIALIZABLE';
  if (reader.acceptAll('repeatable', 'read')) return 'REPEATABLE-READ';
  reader.expect('read');
  return reader.expectOneOf('committed', 'uncommitted') === 'committed' ? 'READ-COMMITTED' : 'READ-UNCOMMITTED';
}

/** After SET ... TRANSACTION. */
export function parseSetTransaction(reader: Reader, scope: SetTransaction['scope']): SetTransaction {
  let isolation: IsolationLevel | null = null;
  let readOnly: boolean | null = null;
  do {
    if (isolation === null && reader.acceptAll('isolation', 'level')) isolation = isolationLevel(reader);
    else if (readOnly === null) readOnly = accessMode(reader);
    else throw reader.error();
  } while (reader.accept(','));
  return { kind: 'set-transaction', scope, isolation, readOnly };
}

function tableLock(reader: Reader): TableLockRequest {
  const table = reader.tableName();
  const alias = tableAlias(reader);
  const mode = reader.accept('low_priority') ? reader.expectOneOf('write') : reader.expectOneOf('read', 'write');
  if (mode === 'read') reader.accept('local');
  return { table, alias, mode };
}

export function parseLock(reader: Reader): TransactionStatement {
  if (reader.acceptAll('instance', 'for', 'backup')) return { kind: 'lock-instance' };
  reader.expectOneOf('table', 'tables');
  return { kind: 'lock-tables', tables: reader.list(tableLock) };
}

export function parseUnlock(reader: Reader): TransactionStatement {
  return {
    kind: reader.expectOneOf('instance', 'table', 'tables') === 'instance' ? 'unlock-instance' : 'unlock-tables',
  };
}

function xidPart(reader: Reader): string {
  if (reader.value.length > MAX_XID_PART_BYTES) throw reader.error();
  return reader.bytes();
}

function parseXid(reader: Reader): Xid {
  const gtrid = xidPart(reader);
  const bqual = reader.accept(',') ? xidPart(reader) : '';
  if (!reader.accept(',')) return { gtrid, bqual, formatId: 1 };
  // Connector/J writes the format in hex.
  const formatId = reader.isType('hex')
    ? Number(`0x0${Buffer.from(reader.bytes(), 'latin1').toString('hex')}`)
    : reader.integer();
  return { gtrid, bqual, formatId };
}

export function parseXa(reader: Reader): TransactionStatement {
  const verb = reader.expectOneOf('start', 'begin', 'end', 'prepare', 'commit', 'rollback', 'recover');
  if (verb === 'recover') return { kind: 'xa-recover', convertXid: reader.acceptAll('convert', 'xid') };
  const xid = parseXid(reader);
  if (['join', 'resume', 'suspend'].includes(reader.token)) throw notSupported(`XA with ${reader.token.toUpperCase()}`);
  if (verb === 'commit') return { kind: 'xa-commit', xid, onePhase: reader.acceptAll('one', 'phase') };
  return { kind: `xa-${verb === 'begin' ? 'start' : verb}`, xid };
}
