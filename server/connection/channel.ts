/**
 * Carries packets over a socket.
 *
 *   socket ── [TLS] ── [compression] ──> reader ──> next()
 *          <─ [TLS] ── [compression] ─── writer <── flush()
 */

import { writeSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import type { TLSSocket, Server as TlsServer } from 'node:tls';
import type { Resume, Wait } from '../../core/fiber.ts';
import { Compression } from '../../protocol/compression.ts';
import { PacketReader } from '../../protocol/packet-reader.ts';
import { PacketWriter } from '../../protocol/packet-writer.ts';
import type { PayloadReader } from '../../protocol/payload-reader.ts';
import type { Turns, TurnTaker } from './turns.ts';

/** A result is sent in pieces of about this size, and a client may send this much ahead of its turn. */
const PIECE_SIZE = 64 * 1024;
/** How long a closing channel waits for its peer to take the last packet. */
const LINGER_MS = 2000;
const NO_DESCRIPTOR = -1;

export interface ChannelListener {
  /** Bytes have arrived. Payloads taken during the call are valid only until it returns. */
  received(count: number): void;
  sent(count: number): void;
  /** May come more than once. */
  closed(): void;
}

/** The part of a socket that Node does not document. */
interface SocketInternals {
  _handle?: { fd?: number; useUserBuffer?: unknown } | null;
}

export class Channel implements TurnTaker {
  readonly writer = new PacketWriter();
  /** Ends when the peer has taken what was sent. */
  readonly drained: Wait;

  private readonly reader = new PacketReader();
  private readonly listener: ChannelListener;
  private readonly turns: Turns;
  private socket: Socket;
  private compression: Compression | null = null;
  private descriptor = NO_DESCRIPTOR;
  /** Bytes that have arrived, and that the listener has not been told of. */
  private unannounced = 0;
  private paused = false;
  private closing = false;

  constructor(socket: Socket, listener: ChannelListener, turns: Turns) {
    this.listener = listener;
    this.turns = turns;
    this.socket = socket;
    this.attach(socket);
    let waiting: Resume = () => {};
    const stop = (): void => void this.socket.off('drain', resume).off('close', resume);
    const resume = (): void => {
      stop();
      waiting();
    };
    this.drained = {
      state: 'Sending to client',
      begin: (proceed): void => {
        waiting = proceed;
        if (this.congested) this.socket.on('drain', resume).on('close', resume);
        else setImmediate(proceed);
      },
      cancel: stop,
    };
  }

  get congested(): boolean {
    return this.socket.writableNeedDrain;
  }

  get ended(): boolean {
    return this.closing || this.socket.destroyed;
  }

  /** Whether part of a packet has arrived. */
  get midPacket(): boolean {
    return this.reader.input.length > 0;
  }

  /** The client's next payload, or null until it is whole. The reply is numbered after it. */
  next(limit: number): PayloadReader | null {
    let payload = this.reader.next(limit);
    while (payload === null && this.uncompressFrame()) payload = this.reader.next(limit);
    if (payload !== null) this.writer.sequence = this.reader.sequence + 1;
    else if (this.paused) this.setPaused(false);
    return payload;
  }

  /** Numbers the reply to a packet that `next` refused. */
  answerRefused(): void {
    this.writer.sequence = this.reader.sequence + 1;
  }

  /** Called while the connection is busy: stops reading from a client that has run far ahead. */
  holdInput(): void {
    if ((this.compression ?? this.reader).input.length > PIECE_SIZE) this.setPaused(true);
  }

  /** Sends what is written if it is a piece's worth. Returns what to wait for when the peer has fallen behind. */
  flushIfFull(): Wait | null {
    if (this.writer.length < PIECE_SIZE) return null;
    this.flush();
    return this.congested ? this.drained : null;
  }

  /** Sends a reply now, or with the others of this turn. Compressed frames are numbered for each reply, and go at once. */
  endReply(): void {
    if (this.compression === null && this.writer.length < PIECE_SIZE && this.turns.holds(this)) return;
    this.flush();
    this.turns.replied();
  }

  takeTurn(): void {
    const count = this.unannounced;
    this.unannounced = 0;
    if (count > 0 && !this.closing) this.listener.received(count);
    this.keepInput();
  }

  /** Lets go of the room that a long command took. */
  trim(): void {
    this.reader.input.trim();
    this.compression?.input.trim();
  }

  flush(): void {
    const { writer, compression } = this;
    if (writer.length > 0 && !this.ended) {
      if (compression === null) {
        this.send(writer.buffer, writer.length);
      } else {
        const frames = compression.toFrames(writer.buffer.subarray(0, writer.length));
        this.send(frames, frames.length);
      }
    }
    writer.clear();
  }

  startCompression(): void {
    this.compression = new Compression();
    const early = this.reader.input.takeAll();
    this.compression.input.lend(early, early.length);
  }

  /** Never settles if the handshake fails: the channel closes instead. */
  startTls(tlsServer: TlsServer): Promise<TLSSocket> {
    const plain = this.socket.removeAllListeners('data').pause();
    // A client sends its first TLS record without waiting for an answer to its request.
    plain.unshift(this.reader.input.takeAll());
    return new Promise((resolve) => {
      tlsServer.once('tlsClientError', () => plain.destroy());
      tlsServer.once('secureConnection', (secure) => {
        this.attach(secure);
        resolve(secure);
      });
      tlsServer.emit('connection', plain);
    });
  }

  /**
   * Takes Node's streams out of the path of a socket without TLS: it reads into `readBuffer`, which all connections
   * share, and writes straight to the descriptor. That saves about a quarter of a short statement's round trip.
   * Node offers `onread` only to sockets that it makes itself, so the handle moves to a new one. A runtime whose sockets
   * are built otherwise keeps the stream.
   */
  bypassStreams(readBuffer: Buffer): void {
    const accepted: Socket & SocketInternals = this.socket;
    const handle = accepted._handle;
    const idle = accepted.writableLength === 0 && accepted.readableLength === 0 && !accepted.isPaused();
    if (typeof handle?.useUserBuffer !== 'function' || !idle || !accepted.readable) return;
    accepted._handle = null;
    accepted.removeAllListeners('data').removeAllListeners('close').destroy();
    const onread = { buffer: readBuffer, callback: (length: number): void => this.receive(readBuffer, length) };
    this.attach(new Socket({ handle, onread } as SocketConstructorOpts));
    this.descriptor = handle.fd ?? NO_DESCRIPTOR;
  }

  /** Sends what is written, and closes. Whatever the peer still sends is dropped. */
  close(): void {
    if (this.closing) return;
    this.flush();
    this.closing = true;
    const socket = this.socket;
    if (socket.destroyed) return;
    const timer = setTimeout(() => socket.destroy(), LINGER_MS);
    socket.once('close', () => clearTimeout(timer));
    socket.end().resume();
  }

  destroy(): void {
    this.closing = true;
    this.socket.destroy();
  }

  private attach(socket: Socket): void {
    this.socket = socket;
    socket.on('data', (bytes: Buffer) => this.receive(bytes, bytes.length));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => this.listener.closed());
  }

  private receive(bytes: Buffer, length: number): void {
    if (this.closing) return;
    (this.compression ?? this.reader).input.lend(bytes, length);
    this.unannounced += length;
    if (this.descriptor !== NO_DESCRIPTOR && this.turns.putsOff(this)) this.keepInput();
    else this.takeTurn();
  }

  private keepInput(): void {
    this.reader.keep();
    this.compression?.input.keep();
  }

  private uncompressFrame(): boolean {
    const frame = this.compression?.nextFrame();
    if (!frame) return false;
    this.reader.input.lend(frame, frame.length);
    return true;
  }

  private send(bytes: Buffer, length: number): void {
    this.listener.sent(length);
    let written = 0;
    if (this.descriptor !== NO_DESCRIPTOR && this.socket.writableLength === 0) {
      try {
        written = writeSync(this.descriptor, bytes, 0, length);
      } catch {
        // The socket is full or broken. The stream waits for the one and reports the other.
      }
    }
    if (written < length) this.socket.write(Buffer.from(bytes.subarray(written, length)));
  }

  private setPaused(paused: boolean): void {
    this.paused = paused;
    if (paused) this.socket.pause();
    else this.socket.resume();
  }
}
