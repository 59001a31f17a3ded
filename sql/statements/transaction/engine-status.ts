/** SHOW ENGINE INNODB STATUS, in InnoDB's sections and wording, which monitoring tools parse. */
import { utcText } from '../../../core/clock.ts';
import { unknownEngine } from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import { deadlockText, lockText, type TransactionDescription, transactionText } from '../../../engine/activity.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { Instance } from '../../session/instance.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { LONG_TEXT, WORD } from '../../system/views/define.ts';
import { ForeignKeyErrors } from '../change/foreign-key-errors.ts';
import { sendRows } from '../show/rows.ts';

const COLUMNS = { Type: WORD, Name: WORD, Status: LONG_TEXT };
const SECTIONS = [
  'BACKGROUND THREAD',
  'SEMAPHORES',
  'LATEST FOREIGN KEY ERROR',
  'LATEST DETECTED DEADLOCK',
  'TRANSACTIONS',
  'FILE I/O',
  'INSERT BUFFER AND ADAPTIVE HASH INDEX',
  'LOG',
  'BUFFER POOL AND MEMORY',
  'ROW OPERATIONS',
];

/** An engine with one thread has no mutexes to show, and InnoDB has never had an answer to LOGS. */
export function showEngine(
  { engine, what }: StatementOf<'show-engine'>,
  session: Session,
  sink: ResultSink,
): Task<null> {
  session.access.requireGlobal('PROCESS');
  if (engine.toLowerCase() !== 'innodb') throw unknownEngine(engine);
  return sendRows(sink, COLUMNS, what === 'status' ? [['InnoDB', '', monitorOutput(session.instance)]] : []);
}

function monitorOutput(instance: Instance): string {
  const { engine, clock } = instance;
  const { latestDeadlock } = engine.activity;
  const heading = (title: string, rule: string): string =>
    [rule.repeat(title.length), title, rule.repeat(title.length)].join('\n');
  const texts = new Map([...engine.storage.statusSections()].map(([title, lines]) => [title, lines.join('\n')]))
    .set('LATEST FOREIGN KEY ERROR', instance.components.get(ForeignKeyErrors).latest)
    .set('LATEST DETECTED DEADLOCK', latestDeadlock === null ? '' : deadlockText(latestDeadlock))
    .set('TRANSACTIONS', transactions(instance))
    .set('ROW OPERATIONS', rowOperations(instance));
  const now = utcText(clock.now());
  return [
    '',
    heading(`${now} INNODB MONITOR OUTPUT`, '='),
    ...SECTIONS.flatMap((title) => (texts.get(title) ? [heading(title, '-'), texts.get(title)] : [])),
    heading('END OF INNODB MONITOR OUTPUT', '='),
    '',
  ].join('\n');
}

function transactions(instance: Instance): string {
  const { activity } = instance.engine;
  return [
    `Trx id counter ${activity.nextTransactionId}`,
    `Purge done for trx's n:o < ${activity.purgedUpTo}`,
    `History list length ${activity.historyLength}`,
    'LIST OF TRANSACTIONS FOR EACH SESSION:',
    ...activity.transactions().flatMap((transaction) => transactionLines(transaction, instance)),
  ].join('\n');
}

function transactionLines(transaction: TransactionDescription, { clock, sessions }: Instance): string[] {
  const { view, awaitedLock, waitStartedAt, clientId } = transaction;
  const lines = [`---${transactionText(transaction, clock.now())}`];
  const statement = sessions.get(clientId)?.describeStatement();
  if (statement) lines.push(statement);
  if (view !== null) lines.push(`Trx read view will not see trx with id >= ${view[1]}, sees < ${view[0]}`);
  if (awaitedLock !== null && waitStartedAt !== null) {
    const seconds = Math.floor((clock.now() - waitStartedAt) / 1000);
    lines.push(`------- TRX HAS BEEN WAITING ${seconds} SEC FOR THIS LOCK TO BE GRANTED:`, lockText(awaitedLock));
  }
  return lines;
}

function rowOperations({ engine }: Instance): string {
  const status = engine.status();
  const views = engine.activity.transactions().filter(({ view }) => view !== null).length;
  const counts = ['inserted', 'updated', 'deleted', 'read'].map((verb) => `${verb} ${status[`Innodb_rows_${verb}`]}`);
  return [
    '0 queries inside InnoDB, 0 queries in queue',
    `${views} read views open inside InnoDB`,
    `Number of rows ${counts.join(', ')}`,
  ].join('\n');
}
