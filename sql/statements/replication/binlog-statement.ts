/** BINLOG 'base64': the form in which mysqlbinlog hands row events back to a server. */
import { TruncatedInputError } from '../../../core/bytes/byte-reader.ts';
import {
  badBase64,
  corruptEvent,
  noFormatDescription,
  notInBinlogStatement,
} from '../../../core/errors/replication.ts';
import type { Task } from '../../../core/fiber.ts';
import {
  CHECKSUM_SIZE,
  EventType,
  eventName,
  eventSizeAt,
  HEADER_SIZE,
  isRowsEvent,
  LogEvent,
  readFormatDescription,
} from '../../../engine/binary-log.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { RowApplier } from './row-applier.ts';

/** What one BINLOG statement leaves for the next. */
class BinlogInput {
  readonly rows: RowApplier;
  /** Null until a format description says. */
  hasChecksums: boolean | null = null;

  constructor(session: Session) {
    this.rows = new RowApplier(session);
  }
}

/** Each event is encoded by itself, so padding can stand in the middle. */
function decode(base64: string): Buffer {
  const text = base64.replace(/\s+/g, '');
  if (text === '' || text.length % 4 !== 0 || /[^A-Za-z0-9+/=]/.test(text)) throw badBase64();
  return Buffer.concat(text.split(/(?<==)(?!=)/).map((piece) => Buffer.from(piece, 'base64')));
}

function* applyEvent(bytes: Buffer, input: BinlogInput): Task<void> {
  let event = new LogEvent(bytes);
  if (event.type === EventType.formatDescription) {
    input.hasChecksums = readFormatDescription(event).hasChecksums;
    return;
  }
  if (input.hasChecksums === null) throw noFormatDescription();
  if (!input.hasChecksums) event = LogEvent.withChecksumAdded(bytes);
  if (!event.isIntact) throw corruptEvent('its checksum is wrong');
  if (event.type === EventType.tableMap) input.rows.map(event);
  else if (isRowsEvent(event)) yield* input.rows.apply(event);
  else if (event.type !== EventType.rowsQuery) throw notInBinlogStatement(eventName(event));
}

export function* runBinlogStatement({ base64 }: StatementOf<'binlog'>, session: Session): Task<Outcome> {
  session.access.requireGlobal('SUPER', 'BINLOG_ADMIN');
  const input = session.components.get(BinlogInput);
  const bytes = decode(base64);
  for (let start = 0; start < bytes.length; ) {
    const size = bytes.length - start < HEADER_SIZE ? 0 : eventSizeAt(bytes, start);
    if (size < HEADER_SIZE + CHECKSUM_SIZE || start + size > bytes.length) throw corruptEvent('it is cut short');
    try {
      yield* applyEvent(bytes.subarray(start, start + size), input);
    } catch (error) {
      throw error instanceof TruncatedInputError ? corruptEvent(error.message) : error;
    }
    start += size;
  }
  return NOTHING_CHANGED;
}
