/** Opens and closes listening sockets, and words their failures. */
import { once } from 'node:events';
import { chmodSync, lstatSync, unlinkSync } from 'node:fs';
import { type AddressInfo, connect, type Server } from 'node:net';
import { codeOf, messageOf, StartupError } from './startup-error.ts';

/** The shortest limit among the systems that Node runs on. A longer path is silently cut. */
export const LONGEST_SOCKET_PATH = 103;
/** As with mysqld, any local user may connect, and must then log in. */
const SOCKET_MODE = 0o777;

/** Node's name for a `bind_address`: every address is none. */
export function hostOf(bindAddress: string): string | undefined {
  return bindAddress === '*' ? undefined : bindAddress;
}

/** Where a client on this machine reaches a server that is bound to an address. */
export function addressForClients(bindAddress: string): string {
  return ['*', '0.0.0.0', '::'].includes(bindAddress) ? '127.0.0.1' : bindAddress;
}

export function listenFailure(error: unknown, address: string, port: number, flag: string): StartupError {
  return codeOf(error) === 'EADDRINUSE'
    ? new StartupError(`Port ${port} on ${address} is in use: stop what listens there, or choose another with ${flag}`)
    : new StartupError(`Cannot listen on port ${port} of ${address}: ${messageOf(error)}`);
}

/** Returns the port, which the system picks when it is 0. */
export async function listenOnPort(server: Server, address: string, port: number, backlog: number): Promise<number> {
  try {
    await once(server.listen({ host: hostOf(address), port, backlog }), 'listening');
  } catch (error) {
    throw listenFailure(error, address, port, '--port');
  }
  return (server.address() as AddressInfo).port;
}

/** Takes over a socket file that a killed server left behind. */
export async function listenOnSocketFile(server: Server, path: string): Promise<void> {
  const remedy = 'choose another with --socket';
  if (Buffer.byteLength(path) > LONGEST_SOCKET_PATH) {
    throw new StartupError(`The socket path ${path} is longer than ${LONGEST_SOCKET_PATH} bytes: ${remedy}`);
  }
  // With `bigint`, the result stays out of the array that misleads Node's `import`: see require-library.ts.
  const existing = lstatSync(path, { throwIfNoEntry: false, bigint: true });
  if (existing !== undefined && (!existing.isSocket() || (await isListening(path)))) {
    throw new StartupError(`The socket path ${path} is in use: ${remedy}`);
  }
  try {
    if (existing !== undefined) unlinkSync(path);
    await once(server.listen(path), 'listening');
    chmodSync(path, SOCKET_MODE);
  } catch (error) {
    throw new StartupError(`Cannot listen on ${path}: ${messageOf(error)}`);
  }
}

/** Only a refusal, or a file that has gone, proves that nobody listens. */
export function isListening(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = connect(path, () => {
      probe.destroy();
      resolve(true);
    });
    probe.on('error', (error) => resolve(!['ECONNREFUSED', 'ENOENT'].includes(codeOf(error) ?? '')));
  });
}

export function stopListening(server: Server): Promise<void> {
  return new Promise((resolve) => server.close(() => resolve()));
}
