/** Checksums, digests and compression. */
import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { crc32 } from '../../../core/bytes/crc32.ts';
import { corruptCompressedData, uncompressedTooLarge } from '../../../core/errors/functions.ts';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { wrongNativeParameters } from '../../../core/errors/syntax.ts';
import type { ByteString } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import { asBytes, asCount } from '../arguments.ts';
import { type BoundCall, type CallSite, NULLABLE, scalar, withAliases } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, binaryText, connectionText, firstByteLength, knownCount, UNKNOWN_LENGTH } from '../results.ts';

const SHA2_SIZES = [224, 256, 384, 512];
/** A compressed string starts with its original length, in the low 30 bits of four bytes. */
const LENGTH_BYTES = 4;
const LENGTH_MASK = 2 ** 30 - 1;
const SPACE = 0x20;

const digest = (algorithm: string, bytes: ByteString): string =>
  createHash(algorithm).update(bytes, 'latin1').digest('hex');

function failed(session: Session, warning: MysqlError): null {
  session.warn(warning);
  return null;
}

const sha2 =
  ({ session }: BoundCall) =>
  (bytes: ByteString, size: number) =>
    size === 0 || SHA2_SIZES.includes(size)
      ? digest(`sha${size || 256}`, bytes)
      : failed(session, wrongNativeParameters('sha2'));

function sha2Length(site: CallSite): number {
  const size = knownCount(site, 1) ?? 512;
  return (SHA2_SIZES.includes(size) ? size : 256) / 4;
}

function compress(bytes: ByteString): ByteString {
  if (bytes === '') return '';
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(bytes.length);
  const packed = deflateSync(Buffer.from(bytes, 'latin1'));
  // A final space would be lost in a CHAR column.
  return Buffer.concat([length, packed]).toString('latin1') + (packed.at(-1) === SPACE ? '.' : '');
}

function originalLength(bytes: ByteString, session: Session): number | null {
  if (bytes === '') return 0;
  if (bytes.length <= LENGTH_BYTES) return failed(session, corruptCompressedData());
  return Buffer.from(bytes.slice(0, LENGTH_BYTES), 'latin1').readUInt32LE() & LENGTH_MASK;
}

function uncompress(bytes: ByteString, session: Session): ByteString | null {
  if (bytes === '') return '';
  const length = originalLength(bytes, session);
  if (length === null) return null;
  const limit = session.variables.max_allowed_packet;
  if (length > limit) return failed(session, uncompressedTooLarge(limit));
  try {
    return inflateSync(Buffer.from(bytes.slice(LENGTH_BYTES), 'latin1'), { maxOutputLength: length }).toString(
      'latin1',
    );
  } catch {
    return failed(session, corruptCompressedData());
  }
}

export const hashFunctions: readonly FunctionDefinition[] = [
  scalar('crc32', [asBytes], bigintOfWidth(10, true), () => (bytes) => crc32(Buffer.from(bytes, 'latin1'))),
  scalar('md5', [asBytes], connectionText(32), () => (bytes) => digest('md5', bytes)),
  ...withAliases(
    scalar('sha1', [asBytes], connectionText(40), () => (bytes) => digest('sha1', bytes)),
    'sha',
  ),
  scalar('sha2', [asBytes, asCount], connectionText(sha2Length), sha2, NULLABLE),
  scalar(
    'compress',
    [asBytes],
    binaryText((site) => Math.ceil(firstByteLength(site) * 1.2) + 16),
    () => compress,
  ),
  scalar(
    'uncompress',
    [asBytes],
    binaryText(UNKNOWN_LENGTH),
    ({ session }) =>
      (bytes) =>
        uncompress(bytes, session),
    NULLABLE,
  ),
  scalar(
    'uncompressed_length',
    [asBytes],
    bigintOfWidth(10),
    ({ session }) =>
      (bytes) =>
        originalLength(bytes, session) ?? 0,
  ),
];
