import { createServer, type Server, type Socket } from 'node:net';
import { tooManyConnections } from '../core/errors/protocol.ts';
import { onHeapShortage } from '../core/heap.ts';
import { PacketWriter } from '../protocol/packet-writer.ts';
import { writeRefusal } from '../protocol/responses.ts';
import type { Instance } from '../sql/session/instance.ts';
import type { Channel } from './connection/channel.ts';
import { Connection, type ConnectionHost } from './connection/connection.ts';
import { SpareSessions } from './connection/spare-sessions.ts';
import { Turns } from './connection/turns.ts';
import type { Keys } from './keys.ts';
import { listenOnPort, listenOnSocketFile, stopListening } from './listen.ts';

const READ_BUFFER_SIZE = 64 * 1024;
const TIMEOUT_CHECK_MS = 250;
/** As in MySQL, an administrator can still get in when max_connections is reached. */
const RESERVED_CONNECTIONS = 1;

/** Accepts MySQL clients on the port and the Unix socket, and keeps their connections. */
export class Listener implements ConnectionHost {
  readonly instance: Instance;
  readonly keys: Keys;
  readonly readBuffer = Buffer.allocUnsafeSlow(READ_BUFFER_SIZE);
  readonly turns: Turns;
  readonly spareSessions: SpareSessions;
  private readonly servers: Server[] = [];
  private readonly connections = new Set<Connection>();
  /** A channel outlives its connection while it waits for the client to take the last packet. */
  readonly channels = new Set<Channel>();
  private readonly timer: NodeJS.Timeout;
  private readonly stopWatchingHeap: () => void;
  private whenEmpty: (() => void) | null = null;

  constructor(instance: Instance, keys: Keys) {
    this.instance = instance;
    this.keys = keys;
    this.turns = new Turns(instance.globals);
    this.spareSessions = new SpareSessions(instance);
    this.timer = setInterval(() => {
      for (const connection of this.connections) connection.checkTimeouts(TIMEOUT_CHECK_MS);
      this.spareSessions.trim();
    }, TIMEOUT_CHECK_MS).unref();
    this.stopWatchingHeap = onHeapShortage(() => {
      for (const connection of this.connections) connection.forgetPlans();
      this.spareSessions.clear();
    });
  }

  async open(): Promise<void> {
    const { globals } = this.instance;
    globals.port = globals.skip_networking
      ? 0
      : await listenOnPort(this.newServer(true), globals.bind_address, globals.port, globals.back_log);
    if (globals.socket !== '') await listenOnSocketFile(this.newServer(false), globals.socket);
  }

  /** Interrupts every statement, and waits until every transaction has rolled back. */
  async close(): Promise<void> {
    this.timer.ref();
    const stopped = this.servers.map(stopListening);
    const empty = new Promise<void>((resolve) => {
      this.whenEmpty = resolve;
      if (this.connections.size === 0) resolve();
    });
    for (const connection of [...this.connections]) connection.destroy();
    for (const channel of this.channels) channel.destroy();
    await Promise.all([...stopped, empty]);
    clearInterval(this.timer);
    this.stopWatchingHeap();
  }

  released(connection: Connection): void {
    this.connections.delete(connection);
    if (this.connections.size === 0) this.whenEmpty?.();
  }

  private newServer(overTcp: boolean): Server {
    const server = createServer({ noDelay: true, keepAlive: true }, (socket) => this.accept(socket, overTcp));
    // Running out of descriptors fails one accept, and must not end the server.
    server.once('listening', () => server.on('error', (error) => this.instance.logger.warn(error.message)));
    this.servers.push(server);
    return server;
  }

  private accept(socket: Socket, overTcp: boolean): void {
    const { status, globals } = this.instance;
    status.Connections++;
    if (this.connections.size < globals.max_connections + RESERVED_CONNECTIONS) {
      this.connections.add(new Connection(this, socket, overTcp));
      return;
    }
    status.Connection_errors_max_connections++;
    const writer = new PacketWriter();
    writeRefusal(writer, tooManyConnections());
    socket.on('error', () => {}).end(writer.buffer.subarray(0, writer.length), () => socket.destroy());
  }
}
