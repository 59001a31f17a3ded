/**
 * One client, from its first byte to its last.
 *
 *   logging in ──> idle ── command ──> busy ──> idle ... ──> closed: interrupt, wait for the task, roll back
 *
 * A command that never waits is read, run and answered in one turn of the event loop, with no promise.
 */

import type { Socket } from 'node:net';
import { present } from '../../core/assert.ts';
import { internalError, MysqlError, queryInterrupted } from '../../core/errors/mysql-error.ts';
import { badHandshake, idleTooLong, readTimedOut, unknownCommand } from '../../core/errors/protocol.ts';
import { settled, type Task } from '../../core/fiber.ts';
import { UTF8MB4 } from '../../core/text/charsets.ts';
import type { ByteString } from '../../core/value.ts';
import { Capability, Command } from '../../protocol/constants.ts';
import { type Login, readChangeUser } from '../../protocol/handshake.ts';
import type { PacketWriter } from '../../protocol/packet-writer.ts';
import type { PayloadReader } from '../../protocol/payload-reader.ts';
import { writeError } from '../../protocol/responses.ts';
import { randomSalt } from '../../sql/accounts/password.ts';
import type { Instance } from '../../sql/session/instance.ts';
import type { Link } from '../../sql/session/session.ts';
import type { SessionStatus } from '../../sql/system/status.ts';
import type { Keys } from '../keys.ts';
import type { Conversation } from './authentication.ts';
import { Channel, type ChannelListener } from './channel.ts';
import { Client } from './client.ts';
import { COMMAND_HANDLERS, type CommandHandler } from './commands.ts';
import { admit, type Identity, identify, shakeHands } from './login.ts';
import { Peer } from './peer.ts';
import type { SpareSessions } from './spare-sessions.ts';
import type { Turns } from './turns.ts';
import { Upload } from './upload.ts';

const NONCE_LENGTH = 20;
/** What someone who has not logged in can make the server hold: room for 64 KB of connection attributes. */
const LONGEST_LOGIN_PACKET = 72 * 1024;
const MALFORMED_PACKET = 1835;
const LOGS_CONNECTION_ERRORS = 3;

/** What the connections of one server share. */
export interface ConnectionHost {
  readonly instance: Instance;
  readonly keys: Keys;
  readonly readBuffer: Buffer;
  readonly turns: Turns;
  readonly spareSessions: SpareSessions;
  readonly channels: Set<Channel>;
  /** The connection has rolled back, and holds nothing. */
  released(connection: Connection): void;
}

interface Question {
  resolve(answer: Buffer): void;
  reject(error: unknown): void;
}

export class Connection implements ChannelListener, Conversation {
  readonly instance: Instance;
  readonly keys: Keys;
  readonly peer: Peer;
  readonly writer: PacketWriter;
  readonly nonce = randomSalt(NONCE_LENGTH);

  private readonly host: ConnectionHost;
  private readonly id: number;
  private readonly channel: Channel;
  private client: Client | null = null;
  private question: Question | null = null;
  private upload: Upload | null = null;
  private loggedIn = false;
  /** A task is running on the session's fiber. */
  private busy = false;
  private serving = false;
  private saidGoodbye = false;
  private ended = false;
  /** Milliseconds since the client last sent or took anything; until it has logged in, since it connected. */
  private quietFor = 0;

  constructor(host: ConnectionHost, socket: Socket, overTcp: boolean) {
    this.host = host;
    this.instance = host.instance;
    this.keys = host.keys;
    this.id = host.instance.nextSessionId();
    this.peer = new Peer(socket, overTcp);
    this.channel = new Channel(socket, this, host.turns);
    this.writer = this.channel.writer;
    host.channels.add(this.channel);
    this.logIn().catch((error: unknown) => this.abort(error));
  }

  ask(): Promise<Buffer> {
    this.channel.flush();
    return new Promise((resolve, reject) => {
      this.question = { resolve, reject };
      this.answerQuestion();
    });
  }

  received(count: number): void {
    this.status.Bytes_received += count;
    if (this.loggedIn) this.quietFor = 0;
    if (this.question !== null) this.answerQuestion();
    else if (this.loggedIn && !this.busy) this.serve();
    else if (this.upload?.wake) this.upload.wake();
    else this.channel.holdInput();
  }

  sent(count: number): void {
    this.status.Bytes_sent += count;
    if (this.loggedIn) this.quietFor = 0;
  }

  closed(): void {
    this.host.channels.delete(this.channel);
    this.end();
  }

  /** For KILL and for timeouts: the client still gets what was written. */
  close(): void {
    this.channel.close();
    this.end();
  }

  destroy(): void {
    this.channel.destroy();
    this.end();
  }

  /** One timer serves all connections, so that a statement sets none. */
  checkTimeouts(elapsedMs: number): void {
    const { client, channel } = this;
    if (this.ended) {
      // A statement may take an interruption and go on, as SLEEP does.
      if (this.busy) client?.sql.session.fiber.interrupt(queryInterrupted());
      return;
    }
    if (this.quietFor > 0) channel.trim();
    this.quietFor += elapsedMs;
    // The first interval counted was only partly quiet.
    const seconds = (this.quietFor - elapsedMs) / 1000;
    if (client === null || !this.loggedIn || this.question !== null) {
      if (seconds >= this.instance.globals.connect_timeout) this.abort(readTimedOut());
      return;
    }
    const { variables } = client.sql.session;
    if (channel.congested) {
      if (seconds >= variables.net_write_timeout) this.destroy();
    } else if (this.upload?.wake) {
      if (seconds >= variables.net_read_timeout) this.abort(readTimedOut());
    } else if (!this.busy && seconds >= (channel.midPacket ? variables.net_read_timeout : variables.wait_timeout)) {
      this.writer.sequence = 0;
      this.abort(channel.midPacket ? readTimedOut() : idleTooLong());
    }
  }

  forgetPlans(): void {
    this.client?.sql.forgetPlans();
  }

  /** After the end, the session may be another client's. */
  private get status(): SessionStatus {
    return this.client === null || this.ended ? this.instance.status.retired : this.client.sql.session.status;
  }

  private async logIn(): Promise<void> {
    const { channel } = this;
    const identity = await shakeHands(this, channel, this.id)
      .catch(asBadHandshake)
      .then((login) => identify(this, login));
    if (this.ended) return;
    const { login, access, collation } = identity;
    const sql = this.host.spareSessions.open(this.id, access, this.linkFor(identity));
    const client = new Client(sql, channel, login.capabilities, collation);
    this.client = client;
    this.run(client, this.welcome(client, identity));
  }

  private *welcome(client: Client, identity: Identity): Task<void> {
    yield* admit(client, identity);
    client.replies.ok();
    this.channel.flush();
    if (client.capabilities & Capability.COMPRESS) this.channel.startCompression();
    if (this.peer.tls === null) this.channel.bypassStreams(this.host.readBuffer);
    this.loggedIn = true;
  }

  /** A client whose change of user fails is not left with the old one. */
  private *changeUser(client: Client, login: Login): Task<void> {
    try {
      const identity = yield* settled(identify(this, login), 'login');
      if (login.collationId !== 0) client.collation = identity.collation;
      yield* client.restart(identity.access);
      yield* admit(client, identity);
      client.replies.ok();
    } catch (error) {
      this.abort(error);
    }
  }

  private linkFor({ login: { attributes, capabilities }, collation: { charset } }: Identity): Link {
    return {
      host: this.peer.host,
      tls: this.peer.tls,
      compressed: (capabilities & Capability.COMPRESS) !== 0,
      attributes: new Map(attributes.map(([name, value]) => [charset.fromBytes(name), charset.fromBytes(value)])),
      reportsMatchedRows: (capabilities & Capability.FOUND_ROWS) !== 0,
      requestFile:
        capabilities & Capability.LOCAL_FILES ? (path: ByteString): Upload => this.requestFile(path) : undefined,
      close: () => this.close(),
    };
  }

  private requestFile(path: ByteString): Upload {
    this.upload = new Upload(this.channel, path, () => this.nextPayload(this.instance.globals.max_allowed_packet));
    return this.upload;
  }

  private answerQuestion(): void {
    const payload = this.nextPayload(LONGEST_LOGIN_PACKET);
    if (payload === null) {
      if (this.ended) this.question?.reject(badHandshake());
      return;
    }
    this.question?.resolve(Buffer.from(payload.buffer.subarray(payload.position, payload.end)));
    this.question = null;
  }

  private nextPayload(limit: number): PayloadReader | null {
    try {
      return this.ended ? null : this.channel.next(limit);
    } catch (error) {
      this.channel.answerRefused();
      this.abort(error);
      return null;
    }
  }

  /** Runs the commands that have arrived, until one has to wait. */
  private serve(): void {
    const client = present(this.client, 'the client');
    this.serving = true;
    while (!this.busy) {
      const payload = this.nextPayload(client.sql.session.variables.max_allowed_packet);
      if (payload === null) break;
      try {
        const task = this.dispatch(client, payload);
        if (task) this.run(client, task);
        else this.finish();
      } catch (error) {
        this.fail(error);
      }
    }
    this.serving = false;
  }

  private dispatch(client: Client, payload: PayloadReader): ReturnType<CommandHandler> {
    const command = payload.uint8();
    const handler = COMMAND_HANDLERS.get(command);
    if (handler !== undefined) return handler(client, payload);
    if (command === Command.CHANGE_USER) return this.changeUser(client, readChangeUser(payload, client.capabilities));
    if (command !== Command.QUIT) throw unknownCommand();
    this.saidGoodbye = true;
    this.channel.flush();
    return this.destroy();
  }

  private run(client: Client, task: Task<void>): void {
    this.busy = true;
    client.sql.session.fiber.run(task, this.finish, this.fail);
  }

  private readonly finish = (): void => {
    const wasBusy = this.busy;
    this.busy = false;
    this.channel.endReply();
    if (this.ended) {
      if (wasBusy) this.release();
    } else if (this.channel.congested) {
      this.run(present(this.client, 'the client'), drain(this.channel));
    } else if (!this.serving) {
      this.serve();
    }
  };

  private readonly fail = (error: unknown): void => {
    if (this.loggedIn) this.client?.replies.error(this.asMysqlError(error));
    else this.abort(error);
    this.finish();
  };

  /** Reports an error after which the connection cannot go on. */
  private abort(error: unknown): void {
    if (this.ended) return;
    const reported = this.asMysqlError(error);
    if (this.instance.globals.log_error_verbosity >= LOGS_CONNECTION_ERRORS) {
      this.instance.logger.info(`Connection ${this.id} from ${this.peer.host} is closed: ${reported.message}`);
    }
    writeError(this.writer, reported, UTF8MB4);
    this.close();
  }

  private asMysqlError(error: unknown): MysqlError {
    if (error instanceof MysqlError) return error;
    this.instance.logger.error(`Connection ${this.id}: ${error instanceof Error ? error.stack : error}`);
    return internalError(String(error));
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    if (!this.loggedIn) this.instance.status.Aborted_connects++;
    else if (!this.saidGoodbye) this.instance.status.Aborted_clients++;
    this.question?.reject(badHandshake());
    if (this.busy) this.client?.sql.session.fiber.interrupt(queryInterrupted());
    else this.release();
  }

  private release(): void {
    const { client } = this;
    const released = (): void => this.host.released(this);
    if (client === null) {
      released();
      return;
    }
    client.statements.closeCursors();
    const closed = (): void => {
      this.host.spareSessions.keep(client.sql);
      released();
    };
    client.sql.session.fiber.run(client.sql.close(), closed, (error) => {
      this.asMysqlError(error);
      released();
    });
  }
}

/** A client that sends commands without reading their answers is served no further until it does. */
function* drain(channel: Channel): Task<void> {
  try {
    yield channel.drained;
  } catch {
    // A KILL QUERY has come too late: the answer is already whole.
  }
}

function asBadHandshake(error: unknown): never {
  throw error instanceof MysqlError && error.errno === MALFORMED_PACKET ? badHandshake() : error;
}
