/** A replica's connection to its source: a small client that logs in, asks simple questions and reads packets. */
import { readFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { checkServerIdentity, connect as connectTls } from 'node:tls';
import { lostSource } from '../../core/errors/replication.ts';
import { readError } from '../../protocol/client-handshake.ts';
import { Command, Marker } from '../../protocol/constants.ts';
import { PacketReader } from '../../protocol/packet-reader.ts';
import { PacketWriter } from '../../protocol/packet-writer.ts';
import { PayloadReader } from '../../protocol/payload-reader.ts';
import type { SourceSettings } from '../../sql/statements/replication/source-settings.ts';

/** The largest event that MySQL sends, with room for its header. */
const LARGEST_PAYLOAD = 2 ** 30 + 1024;

export class SourceLink {
  private readonly reader = new PacketReader();
  private readonly writer = new PacketWriter();
  private readonly settings: SourceSettings;
  private readonly timeoutMs: number;
  private socket: Socket;
  private wake: () => void = () => {};
  private failure: Error | null = null;

  constructor(settings: SourceSettings, timeoutMs: number) {
    this.settings = settings;
    this.timeoutMs = timeoutMs;
    this.socket = this.listenTo(connect({ host: settings.host, port: settings.port, noDelay: true }));
  }

  /** A payload that has already arrived. An error packet is thrown. */
  poll(): Buffer | null {
    const payload = this.reader.next(LARGEST_PAYLOAD);
    if (payload === null) return null;
    if (payload.buffer[payload.position] === Marker.ERROR) throw readError(payload);
    return Buffer.from(payload.buffer.subarray(payload.position, payload.end));
  }

  async receive(): Promise<Buffer> {
    for (;;) {
      const payload = this.poll();
      if (payload !== null) return payload;
      if (this.failure !== null) throw lostSource(this.failure.message);
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  /** Sends the next packet of a conversation. */
  reply(write: (writer: PacketWriter) => void): void {
    this.send(++this.reader.sequence, write);
  }

  command(write: (writer: PacketWriter) => void): void {
    this.send(0, write);
  }

  /** The first row of the result, as text; nothing for a statement with no result. */
  async query(sql: string): Promise<string[]> {
    this.command((writer) => {
      writer.begin();
      writer.uint8(Command.QUERY);
      writer.byteString(sql);
      writer.end();
    });
    if ((await this.receive())[0] === Marker.OK) return [];
    await this.receiveUntilEof();
    const [row = Buffer.alloc(0)] = await this.receiveUntilEof();
    const values: string[] = [];
    for (const fields = new PayloadReader(row); fields.remaining > 0; ) values.push(fields.lengthEncodedBytes());
    return values;
  }

  /** Like MySQL, it checks the certificate if it has an authority's, and the host's name only if asked to. */
  startTls(): void {
    const { host, ssl_ca: authority, ssl_verify_server_cert: verifiesName } = this.settings;
    const socket = this.socket.removeAllListeners('data').setTimeout(0);
    this.socket = this.listenTo(
      connectTls({
        socket,
        ca: authority === '' ? undefined : readFileSync(authority),
        rejectUnauthorized: authority !== '' || verifiesName !== 0,
        checkServerIdentity: (_, certificate) =>
          verifiesName === 0 ? undefined : checkServerIdentity(host, certificate),
      }),
    );
  }

  close(): void {
    this.socket.destroy();
  }

  private send(sequence: number, write: (writer: PacketWriter) => void): void {
    const { writer } = this;
    writer.sequence = sequence;
    write(writer);
    this.socket.write(Buffer.from(writer.buffer.subarray(0, writer.length)));
    writer.clear();
  }

  private async receiveUntilEof(): Promise<Buffer[]> {
    const payloads: Buffer[] = [];
    for (let payload = await this.receive(); payload[0] !== Marker.EOF; payload = await this.receive())
      payloads.push(payload);
    return payloads;
  }

  private listenTo(socket: Socket): Socket {
    const fail = (error: Error): void => {
      this.failure ??= error;
      socket.destroy();
      this.wake();
    };
    socket.on('data', (bytes: Buffer) => {
      this.reader.input.lend(bytes, bytes.length);
      this.reader.keep();
      this.wake();
    });
    socket.setTimeout(this.timeoutMs, () => fail(new Error('it stayed silent for replica_net_timeout')));
    return socket.on('error', fail).on('close', () => fail(new Error('it closed the connection')));
  }
}
