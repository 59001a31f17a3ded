import { MysqlError } from './mysql-error.ts';

export const tooManyConnections = (): MysqlError => new MysqlError(1040, '08004', 'Too many connections');

export const badHandshake = (): MysqlError => new MysqlError(1043, '08S01', 'Bad handshake');

export const unknownCommand = (): MysqlError => new MysqlError(1047, '08S01', 'Unknown command');

export const packetTooLarge = (): MysqlError =>
  new MysqlError(1153, '08S01', "Got a packet bigger than 'max_allowed_packet' bytes");

export const packetsOutOfOrder = (): MysqlError => new MysqlError(1156, '08S01', 'Got packets out of order');

export const cannotUncompress = (): MysqlError =>
  new MysqlError(1157, '08S01', "Couldn't uncompress communication packet");

export const readTimedOut = (): MysqlError =>
  new MysqlError(1159, '08S01', 'Got timeout reading communication packets');

export const clientTooOld = (): MysqlError =>
  new MysqlError(
    1251,
    '08004',
    'Client does not support authentication protocol requested by server; consider upgrading MySQL client',
  );

export const noOpenCursor = (id: number): MysqlError =>
  new MysqlError(1421, 'HY000', `The statement (${id}) has no open cursor.`);

export const malformedPacket = (): MysqlError => new MysqlError(1835, 'HY000', 'Malformed communication packet.');

export const insecureTransport = (): MysqlError =>
  new MysqlError(
    3159,
    'HY000',
    'Connections using insecure transport are prohibited while --require_secure_transport=ON.',
  );

export const idleTooLong = (): MysqlError =>
  new MysqlError(
    4031,
    'HY000',
    'The client was disconnected by the server because of inactivity. See wait_timeout and interactive_timeout for configuring this behavior.',
  );
