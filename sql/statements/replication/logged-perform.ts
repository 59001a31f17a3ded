/** Runs a statement in a session that is not logged the plain way: as rows, under this server's next GTID. */
import { gtidNextUsedUp } from '../../../core/errors/replication.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Statement } from '../../parser/ast/statement.ts';
import { NOTHING_CHANGED, type Outcome, type ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { CompiledStatement } from '../dispatcher.ts';
import { requireBinlog } from './binlog-access.ts';
import { AUTOMATIC, GtidNext } from './gtid-next.ts';
import { replayableStatement } from './statement-format.ts';

/** These change no data, so they may stand between SET gtid_next and its transaction, or after it. */
const INNOCENT = /^(?:query|do|use|empty|prepare|execute|deallocate|set(?:-transaction)?|show.*)$/;
const STARTS = /^(?:begin|xa-start)$/;
const ENDS = /^(?:commit|rollback|xa-prepare|xa-commit|xa-rollback)$/;

export function isLoggedPlainly({ variables }: Session): boolean {
  return variables.binlog_format === 'ROW' && variables.gtid_next === AUTOMATIC;
}

export function* performLogged(compiled: CompiledStatement, session: Session, sink: ResultSink): Task<Outcome | null> {
  const next = session.components.get(GtidNext);
  const { kind } = compiled.statement;
  if (next.state === 'automatic' || INNOCENT.test(kind)) return yield* performInFormat(compiled, session, sink);
  if (next.state === 'skipping') {
    const outcome =
      STARTS.test(kind) || ENDS.test(kind) ? yield* skipControl(compiled, session, sink) : NOTHING_CHANGED;
    // A format description alone, in a BINLOG statement, is no transaction.
    if (!session.control.open && kind !== 'binlog') next.endTransaction();
    return outcome;
  }
  if (!next.isOwning) {
    if (kind === 'rollback') return NOTHING_CHANGED;
    throw gtidNextUsedUp(session.variables.gtid_next);
  }
  // The GTID must reach the binlog even if its transaction changed nothing here.
  const log = requireBinlog(session.instance).sessionOf(session);
  const logs = session.variables.sql_log_bin;
  if (kind === 'commit' && logs) log.logEvenIfEmpty();
  const outcome = yield* performInFormat(compiled, session, sink);
  if (kind === 'rollback') next.endTransaction();
  else if (logs && !session.control.open && kind !== 'binlog' && next.isOwning) log.logEvenIfEmpty();
  return outcome;
}

/** A skipped transaction still begins and ends, but a skipped XA transaction is never prepared. */
function skipControl(compiled: CompiledStatement, session: Session, sink: ResultSink): Task<Outcome | null> {
  const standIn: Statement = STARTS.test(compiled.statement.kind)
    ? { kind: 'begin', readOnly: null, consistentSnapshot: false }
    : { kind: 'rollback', chain: false, release: false };
  return perform(session.dispatcher.compile(standIn), session, sink);
}

function* perform(compiled: CompiledStatement, session: Session, sink: ResultSink): Task<Outcome | null> {
  const started = session.dispatcher.perform(compiled, sink);
  return 'affectedRows' in started ? started : yield* started;
}

/** Rows are always logged first. A statement that proves safe to run again then takes their place. */
function* performInFormat(compiled: CompiledStatement, session: Session, sink: ResultSink): Task<Outcome | null> {
  const { kind } = compiled.statement;
  const log = session.instance.engine.binlog?.sessionOf(session);
  const changesRows = kind === 'insert' || kind === 'update' || kind === 'delete';
  if (log === undefined || !changesRows || session.variables.binlog_format === 'ROW')
    return yield* perform(compiled, session, sink);
  const mark = log.mark();
  const outcome = yield* perform(compiled, session, sink);
  const replayable = outcome !== null && log.mark() > mark ? replayableStatement(session, outcome) : null;
  if (replayable !== null) {
    log.truncate(mark);
    log.logStatement(replayable);
  }
  return outcome;
}
