import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import type { Link } from '../../sql/session/session.ts';

const LOCALHOST = 'localhost';
const IPV4_IN_IPV6 = /^::ffff:(?=\d+\.)/;

export function isLoopback(address: string): boolean {
  return address === LOCALHOST || address === '::1' || /^127\.\d+\.\d+\.\d+$/.test(address);
}

/** Where a client is, and how it is connected. */
export class Peer {
  /** What an account's host may match. The first is the one shown. No name is ever looked up. */
  readonly names: readonly string[];
  /** As PROCESSLIST shows it. */
  readonly host: string;
  readonly overTcp: boolean;
  tls: Link['tls'] = null;
  hasTrustedCertificate = false;

  constructor(socket: Socket, overTcp: boolean) {
    const address = (socket.remoteAddress ?? 'unknown').replace(IPV4_IN_IPV6, '');
    if (!overTcp) this.names = [LOCALHOST];
    else this.names = isLoopback(address) ? [LOCALHOST, address] : [address];
    this.host = overTcp ? `${this.names[0]}:${socket.remotePort}` : LOCALHOST;
    this.overTcp = overTcp;
  }

  /** Whether nobody on the network can read what it sends. */
  get secure(): boolean {
    return this.tls !== null || !this.overTcp;
  }

  noteTls(socket: TLSSocket): void {
    this.tls = { cipher: socket.getCipher().name, version: socket.getProtocol() ?? '' };
    this.hasTrustedCertificate = socket.authorized;
  }
}
