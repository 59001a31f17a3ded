import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect as connectSocket, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import { onTestFinished } from 'vitest';
import { Capability, Marker } from '../../protocol/constants.ts';
import { PacketReader } from '../../protocol/packet-reader.ts';
import { PacketWriter } from '../../protocol/packet-writer.ts';
import { type Database, type StartOptions, start } from '../../server/index.ts';

export type Client = mysql.Connection & {
  rows(sql: string, values?: unknown[]): Promise<unknown[][]>;
  value(sql: string): Promise<unknown>;
};

/** Like the others here, it is cleaned up when the test ends. */
export async function startServer(options: StartOptions = {}): Promise<Database> {
  const server = await start(options);
  onTestFinished(() => server.close());
  return server;
}

export function temporaryDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), 'infimum-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** As root, in the database `test`, unless the options name another user. */
export async function connect({ port }: { port: number }, options: mysql.ConnectionOptions = {}): Promise<Client> {
  const identity = options.user === undefined ? { user: 'root', database: 'test' } : {};
  const connection = await mysql.createConnection({
    host: '127.0.0.1',
    port,
    multipleStatements: true,
    ...identity,
    ...options,
  });
  connection.on('error', () => {});
  onTestFinished(() => connection.destroy());
  const rows = async (sql: string, values?: unknown[]) =>
    (await connection.query({ sql, rowsAsArray: true }, values))[0] as unknown[][];
  return Object.assign(connection, { rows, value: async (sql: string) => (await rows(sql))[0][0] });
}

/** Zero for success. */
export const errno = (attempt: Promise<unknown>): Promise<number> =>
  attempt.then(
    () => 0,
    (error) => error.errno,
  );

export const errnoIn = (payload: Buffer): number => (payload[0] === Marker.ERROR ? payload.readUInt16LE(1) : 0);

/** A client that speaks in packets, for what drivers do not send. */
export class Wire {
  readonly socket: Socket;
  private readonly reader = new PacketReader();

  constructor(port: number) {
    this.socket = connectSocket(port, '127.0.0.1').on('error', () => {});
    onTestFinished(() => void this.socket.destroy());
  }

  static async logIn({ port }: { port: number }, capabilities = 0, user = 'root'): Promise<Wire> {
    const wire = new Wire(port);
    await wire.read();
    const fixedPart = Buffer.alloc(32);
    fixedPart.writeUInt32LE(
      Capability.PROTOCOL_41 | Capability.SECURE_CONNECTION | Capability.CONNECT_WITH_DB | capabilities,
    );
    wire.send(1, fixedPart, `${user}\0\0test\0`);
    const answer = await wire.read();
    if (errnoIn(answer) !== 0) throw Object.assign(new Error(String(answer)), { errno: errnoIn(answer) });
    return wire;
  }

  /** A number is one byte. */
  send(sequence: number, ...parts: (number | string | Buffer)[]): void {
    const writer = new PacketWriter();
    writer.sequence = sequence;
    writer.begin();
    for (const part of parts) writer.bytes(typeof part === 'number' ? Buffer.of(part) : Buffer.from(part));
    writer.end();
    this.socket.write(writer.buffer.subarray(0, writer.length));
  }

  async read(): Promise<Buffer> {
    for (;;) {
      const payload = this.reader.next(2 ** 30);
      if (payload !== null) return Buffer.from(payload.buffer.subarray(payload.position, payload.end));
      const bytes = this.socket.read();
      if (bytes !== null) this.reader.input.lend(bytes, bytes.length);
      else if (this.socket.readableEnded || this.socket.destroyed) throw new Error('The server closed the connection');
      else await new Promise((resolve) => this.whenReadable(resolve));
    }
  }

  /** Sends a command, and reads that many packets. */
  async ask(count: number, ...parts: (number | string | Buffer)[]): Promise<Buffer[]> {
    this.send(0, ...parts);
    const packets: Buffer[] = [];
    while (packets.length < count) packets.push(await this.read());
    return packets;
  }

  async closed(): Promise<void> {
    if (!this.socket.closed) await once(this.socket.resume(), 'close').catch(() => {});
  }

  private whenReadable(resolve: (value: null) => void): void {
    const done = () => {
      this.socket.off('readable', done).off('close', done);
      resolve(null);
    };
    this.socket.on('readable', done).on('close', done);
  }
}
