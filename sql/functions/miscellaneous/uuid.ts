import { randomBytes } from 'node:crypto';
import { wrongValueForFunction } from '../../../core/errors/functions.ts';
import { toInteger } from '../../../core/integer.ts';
import { SYSTEM_COLLATION } from '../../../core/text/collations.ts';
import { BOOLEAN, varcharType } from '../../../core/types/types.ts';
import type { ByteString, Integer } from '../../../core/value.ts';
import type { Instance } from '../../session/instance.ts';
import { asBytes, asText, asTruth } from '../arguments.ts';
import { optional, orNull, scalar, VOLATILE } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, binaryText, connectionText } from '../results.ts';

const UUID_BYTES = 16;
const UUID_LENGTH = 36;
/** A version 1 UUID counts ticks of 100 ns from 15 October 1582. */
const TICKS_BEFORE_1970 = 122_192_928_000_000_000n;
const TICKS_PER_MILLISECOND = 10_000n;

const withDashes = (hex: string): string => hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
/** Puts the time's high digits first, so that an index receives new UUIDs in order. */
const timeFirst = (hex: string): string => hex.replace(/^(.{8})(.{4})(.{4})/, '$3$2$1');
const timeRestored = (hex: string): string => hex.replace(/^(.{4})(.{4})(.{8})/, '$3$2$1');

/** A server's source of identifiers that never repeat. */
class Identifiers {
  private readonly instance: Instance;
  /** The clock sequence and the node. Both are random, and the node is marked as no real network address. */
  private readonly suffix: string;
  private lastTick = 0n;
  private nextShort: bigint;

  constructor(instance: Instance) {
    this.instance = instance;
    const suffix = randomBytes(8);
    suffix[0] = (suffix[0] & 0x3f) | 0x80;
    suffix[2] |= 1;
    this.suffix = suffix.toString('hex');
    const startSeconds = BigInt(Math.floor(instance.startedAt / 1000));
    this.nextShort = (BigInt(instance.globals.server_id & 0xff) << 56n) + (startSeconds << 24n);
  }

  uuid(): string {
    const now = BigInt(Math.floor(this.instance.clock.now())) * TICKS_PER_MILLISECOND + TICKS_BEFORE_1970;
    this.lastTick = now > this.lastTick ? now : this.lastTick + 1n;
    return withDashes(timeRestored(`1${this.lastTick.toString(16).padStart(15, '0')}`) + this.suffix);
  }

  short(): Integer {
    return toInteger(this.nextShort++);
  }
}

/** The 32 digits of a UUID written with dashes, with dashes and braces, or with neither. */
function digitsOf(text: string): string | null {
  const digits = text.replace(/[-{}]/g, '');
  if (!/^[\da-f]{32}$/i.test(digits)) return null;
  return [digits, withDashes(digits), `{${withDashes(digits)}}`].includes(text) ? digits : null;
}

function uuidToBytes(text: string, swap: number | undefined): ByteString {
  const digits = digitsOf(text);
  if (digits === null) throw wrongValueForFunction('string', text, 'uuid_to_bin');
  return Buffer.from(swap ? timeFirst(digits) : digits, 'hex').toString('latin1');
}

function bytesToUuid(bytes: ByteString, swap: number | undefined): string {
  if (bytes.length !== UUID_BYTES) throw wrongValueForFunction('string', bytes, 'bin_to_uuid');
  const digits = Buffer.from(bytes, 'latin1').toString('hex');
  return withDashes(swap ? timeRestored(digits) : digits);
}

const SWAP = optional(orNull(asTruth));

export const uuidFunctions: readonly FunctionDefinition[] = [
  scalar(
    'uuid',
    [],
    varcharType(UUID_LENGTH, SYSTEM_COLLATION),
    ({ session }) =>
      () =>
        session.instance.components.get(Identifiers).uuid(),
    VOLATILE,
  ),
  scalar(
    'uuid_short',
    [],
    bigintOfWidth(21, true),
    ({ session }) =>
      () =>
        session.instance.components.get(Identifiers).short(),
    VOLATILE,
  ),
  scalar('is_uuid', [asText], BOOLEAN, () => (text) => Number(digitsOf(text) !== null)),
  scalar('uuid_to_bin', [asText, SWAP], binaryText(UUID_BYTES), () => uuidToBytes),
  scalar('bin_to_uuid', [asBytes, SWAP], connectionText(UUID_LENGTH), () => bytesToUuid),
];
