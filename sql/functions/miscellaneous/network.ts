/** IP addresses, as text and as bytes. */
import { isIPv6 } from 'node:net';
import { wrongValueForFunction } from '../../../core/errors/functions.ts';
import { integerFromBytes, integerToBytes } from '../../../core/integer.ts';
import { BOOLEAN, isBinaryString } from '../../../core/types/types.ts';
import type { ByteString, Integer, Value } from '../../../core/value.ts';
import { asInteger, asText } from '../arguments.ts';
import { type BoundCall, NULLABLE, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, binaryText, connectionText } from '../results.ts';

const IPV4_BYTES = 4;
const IPV6_BYTES = 16;
const COMPATIBLE_PREFIX = '\0'.repeat(12);
const MAPPED_PREFIX = `${'\0'.repeat(10)}\xff\xff`;

function octets(parts: readonly string[]): ByteString | null {
  const values = parts.map(Number);
  return values.some((value) => value > 0xff) ? null : String.fromCharCode(...values);
}

const parseIpv4 = (text: string): ByteString | null =>
  /^(\d{1,3}\.){3}\d{1,3}$/.test(text) ? octets(text.split('.')) : null;

/** Also the short forms, in which `127.1` is 127.0.0.1. */
function parseShortIpv4(text: string): Integer | null {
  if (!/^(\d*\.){0,3}\d+$/.test(text)) return null;
  const parts = text.split('.');
  const bytes = octets(parts.toSpliced(-1, 0, ...Array<string>(IPV4_BYTES - parts.length).fill('0')));
  return bytes === null ? null : integerFromBytes(bytes);
}

function parseIpv6(text: string): ByteString | null {
  // Node refuses the leading zeros that MySQL allows in an embedded IPv4 address.
  const plain = text.replace(/(?<=:)[\d.]{7,15}$/, (tail) => (parseIpv4(tail) === null ? tail : '0.0.0.0'));
  if (!isIPv6(plain) || text.includes('%')) return null;
  const groupBytes = (group: string): ByteString => parseIpv4(group) ?? integerToBytes(Number.parseInt(group, 16), 2);
  const [head, tail = ''] = text
    .split('::')
    .map((half) => (half === '' ? '' : half.split(':').map(groupBytes).join('')));
  return head + tail.padStart(IPV6_BYTES - head.length, '\0');
}

const formatIpv4 = (bytes: ByteString): string => Buffer.from(bytes, 'latin1').join('.');

function formatIpv6(bytes: ByteString): string {
  const embedded = bytes.slice(-IPV4_BYTES);
  if (bytes.startsWith(MAPPED_PREFIX)) return `::ffff:${formatIpv4(embedded)}`;
  if (bytes.startsWith(COMPATIBLE_PREFIX) && !embedded.startsWith('\0\0')) return `::${formatIpv4(embedded)}`;
  const groups = Array.from({ length: IPV6_BYTES / 2 }, (_, at) =>
    integerFromBytes(bytes.slice(at * 2, at * 2 + 2)).toString(16),
  );
  const text = `:${groups.join(':')}:`;
  const [longestZeros] = (text.match(/(:0)+(?=:)/g) ?? []).sort((left, right) => right.length - left.length);
  const shortened = longestZeros === undefined ? text : text.replace(`${longestZeros}:`, '::');
  return shortened.replace(/^:(?!:)|(?<!:):$/g, '');
}

function formatAddress(bytes: ByteString): string | null {
  if (bytes.length === IPV4_BYTES) return formatIpv4(bytes);
  return bytes.length === IPV6_BYTES ? formatIpv6(bytes) : null;
}

/** Warns of an argument that `convert` can make nothing of. */
const warningOfNull =
  <T>(kind: string, convert: (value: T, call: BoundCall) => Value) =>
  (call: BoundCall) =>
  (value: T): Value => {
    const result = convert(value, call);
    if (result === null) call.session.warn(wrongValueForFunction(kind, `'${value}'`, call.name));
    return result;
  };

const hasBinaryArgument = ({ args }: BoundCall): boolean => isBinaryString(args[0].type);

/** `::` and `::1` have meanings of their own. */
const isCompatible = (bytes: ByteString): boolean =>
  bytes.startsWith(COMPATIBLE_PREFIX) && integerFromBytes(bytes.slice(-IPV4_BYTES)) > 1;

const addressTest = (name: string, test: (bytes: ByteString) => boolean): FunctionDefinition =>
  scalar(name, [asText], BOOLEAN, (call) => (bytes) => {
    return Number(hasBinaryArgument(call) && bytes.length === IPV6_BYTES && test(bytes));
  });

const numberToText = (number: Integer): string | null =>
  number >= 0 && number < 2 ** 32 ? formatIpv4(integerToBytes(number, IPV4_BYTES)) : null;
const textToBytes = (text: string): ByteString | null => parseIpv4(text) ?? parseIpv6(text);
const bytesToText = (bytes: ByteString, call: BoundCall): string | null =>
  hasBinaryArgument(call) ? formatAddress(bytes) : null;

export const networkFunctions: readonly FunctionDefinition[] = [
  scalar('inet_aton', [asText], bigintOfWidth(21, true), warningOfNull('string', parseShortIpv4), NULLABLE),
  scalar('inet_ntoa', [asInteger], connectionText(31), warningOfNull('integer', numberToText), NULLABLE),
  scalar('inet6_aton', [asText], binaryText(IPV6_BYTES), warningOfNull('string', textToBytes), NULLABLE),
  scalar('inet6_ntoa', [asText], connectionText(39), warningOfNull('string', bytesToText), NULLABLE),
  scalar('is_ipv4', [asText], BOOLEAN, () => (text) => Number(parseIpv4(text) !== null)),
  scalar('is_ipv6', [asText], BOOLEAN, () => (text) => Number(parseIpv6(text) !== null)),
  addressTest('is_ipv4_compat', isCompatible),
  addressTest('is_ipv4_mapped', (bytes) => bytes.startsWith(MAPPED_PREFIX)),
];
