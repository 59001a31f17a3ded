import { present } from '../../core/assert.ts';
import type { MysqlError } from '../../core/errors/mysql-error.ts';
import type { Wait } from '../../core/fiber.ts';
import { defaultCollation } from '../../core/text/collations.ts';
import type { Row } from '../../core/value.ts';
import { nameCharset, type ResultCollation, writeColumnDefinition } from '../../protocol/column-definition.ts';
import { Capability, ServerStatus } from '../../protocol/constants.ts';
import type { PacketWriter } from '../../protocol/packet-writer.ts';
import { writeEof, writeError, writeFinalOk, writeOk } from '../../protocol/responses.ts';
import { ResultFormat } from '../../protocol/result-format.ts';
import { NOTHING_CHANGED, type Outcome, type ResultColumn, type ResultSink } from '../../sql/session/result.ts';
import type { Session } from '../../sql/session/session.ts';
import type { Channel } from './channel.ts';
import { describeColumn } from './column-flags.ts';
import { SessionTracker } from './session-tracker.ts';

/** Writes one session's answers to its channel, in the dialect of the protocol that its client asked for. */
export class Replies implements ResultSink {
  readonly takesEncodedText = true;
  /** Whether the running statement was prepared. */
  binary = false;
  private readonly channel: Channel;
  private readonly writer: PacketWriter;
  private readonly session: Session;
  private readonly omitsEof: boolean;
  private readonly tracker: SessionTracker | null;
  /** A cached plan keeps its array of columns, and so its format. */
  private readonly formats = new WeakMap<readonly ResultColumn[], ResultFormat>();
  private format: ResultFormat | null = null;
  /** The flags that belong to the result set being sent. */
  private resultStatus = 0;

  constructor(channel: Channel, session: Session, capabilities: number) {
    this.channel = channel;
    this.writer = channel.writer;
    this.session = session;
    this.omitsEof = (capabilities & Capability.DEPRECATE_EOF) !== 0;
    this.tracker = capabilities & Capability.SESSION_TRACK ? new SessionTracker(session) : null;
  }

  get status(): number {
    const { control, variables } = this.session;
    let status = variables.autocommit ? ServerStatus.AUTOCOMMIT : 0;
    if (control.open)
      status |= ServerStatus.IN_TRANSACTION | (control.readOnly ? ServerStatus.IN_READ_ONLY_TRANSACTION : 0);
    return variables.sql_mode.noBackslashEscapes ? status | ServerStatus.NO_BACKSLASH_ESCAPES : status;
  }

  get collation(): ResultCollation {
    const { character_set_results: charset, collation_connection: connection } = this.session.variables;
    if (charset === connection.charset) return connection;
    return charset === null ? null : defaultCollation(charset);
  }

  formatOf(columns: readonly ResultColumn[]): ResultFormat {
    const { collation, binary } = this;
    let format = this.formats.get(columns);
    if (format === undefined || format.collation !== collation || format.binary !== binary) {
      format = new ResultFormat(columns.map(describeColumn), collation, binary, this.session);
      this.formats.set(columns, format);
    }
    return format;
  }

  columns(columns: readonly ResultColumn[], purpose?: 'out-parameters'): void {
    this.resultStatus = purpose === undefined ? 0 : ServerStatus.OUT_PARAMETERS;
    this.format = this.formatOf(columns);
    this.format.writeHeader(this.writer);
    this.endDefinitions(this.resultStatus);
  }

  row(row: Row, firstSlot: number): Wait | null {
    present(this.format, 'the format of the result').writeRow(this.writer, row, firstSlot);
    return this.channel.flushIfFull();
  }

  endIntermediate(): void {
    this.endRows(ServerStatus.MORE_RESULTS | this.resultStatus);
  }

  /** Ends a statement, whichever kind of result it had. */
  end(outcome: Outcome | null, extraStatus: number): void {
    if (outcome === null) {
      this.endRows(extraStatus);
      return;
    }
    const changes = this.tracker?.changes() ?? null;
    writeOk(this.writer, outcome, this.status | extraStatus, this.session.diagnostics.count, changes);
  }

  endRows(extraStatus: number): void {
    (this.omitsEof ? writeFinalOk : writeEof)(this.writer, this.status | extraStatus, this.session.diagnostics.count);
  }

  /** A list of columns or parameters, in the answer to COM_STMT_PREPARE. */
  definitions(columns: readonly ResultColumn[]): void {
    for (const column of columns) writeColumnDefinition(this.writer, describeColumn(column), this.collation);
    if (columns.length > 0) this.endDefinitions(0);
  }

  ok(): void {
    writeOk(this.writer, NOTHING_CHANGED, this.status, 0, this.tracker?.changes() ?? null);
  }

  error(error: MysqlError): void {
    writeError(this.writer, error, nameCharset(this.collation));
  }

  private endDefinitions(extraStatus: number): void {
    if (!this.omitsEof) writeEof(this.writer, this.status | extraStatus, 0);
  }
}
