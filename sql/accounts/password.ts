/** How passwords are stored, and how a client proves that it knows one without sending it. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { ByteString } from '../../core/value.ts';

export type PluginName = 'caching_sha2_password' | 'mysql_native_password';

export const LONGEST_PASSWORD = 256;

export interface PasswordPlugin {
  readonly name: PluginName;
  /** The form of `authentication_string` for a password that is not empty. */
  readonly format: RegExp;
  hash(password: Buffer): ByteString;
  matches(password: Buffer, hash: ByteString): boolean;
}

function digest(algorithm: 'sha1' | 'sha256', ...parts: Buffer[]): Buffer {
  const hash = createHash(algorithm);
  for (const part of parts) hash.update(part);
  return hash.digest();
}

function sameBytes(left: Buffer, right: Buffer): boolean {
  return left.length === right.length && timingSafeEqual(left, right);
}

function sameText(left: ByteString, right: ByteString): boolean {
  return sameBytes(Buffer.from(left, 'latin1'), Buffer.from(right, 'latin1'));
}

/** The mask repeats if it is the shorter. */
export function xor(bytes: Buffer, mask: Buffer): Buffer {
  return Buffer.from(bytes.map((byte, at) => byte ^ mask[at % mask.length]));
}

/** Bytes that are printable, and need no escaping in SQL or in a hash. */
export function randomSalt(length: number): Buffer {
  return Buffer.from(randomBytes(length).toString('base64url').slice(0, length));
}

const nativePassword: PasswordPlugin = {
  name: 'mysql_native_password',
  format: /^\*[0-9A-F]{40}$/i,
  hash: (password) => `*${digest('sha1', digest('sha1', password)).toString('hex').toUpperCase()}`,
  matches: (password, hash) => sameText(nativePassword.hash(password), hash.toUpperCase()),
};

/** The proof is SHA1(password) XOR SHA1(nonce, SHA1(SHA1(password))). */
export function nativeProofMatches(proof: Buffer, nonce: Buffer, hash: ByteString): boolean {
  const twiceHashed = Buffer.from(hash.slice(1), 'hex');
  return sameBytes(digest('sha1', xor(proof, digest('sha1', nonce, twiceHashed))), twiceHashed);
}

/** `$A$`, the rounds in thousands as three hex digits, `$`, the salt, and the digest. */
const SHA2_FORMAT = /^\$A\$(0[0-9A-F]{2})\$(.{20})([./0-9A-Za-z]{43})$/s;
const SHA2_SALT_LENGTH = 20;
const SHA2_THOUSANDS_OF_ROUNDS = '005';

function sha2Hash(password: Buffer, thousands: string, salt: ByteString): ByteString {
  const rounds = Number.parseInt(thousands, 16) * 1000;
  return `$A$${thousands}$${salt}${sha256Crypt(password, Buffer.from(salt, 'latin1'), rounds)}`;
}

const cachingSha2Password: PasswordPlugin = {
  name: 'caching_sha2_password',
  format: SHA2_FORMAT,
  hash: (password) => sha2Hash(password, SHA2_THOUSANDS_OF_ROUNDS, randomSalt(SHA2_SALT_LENGTH).toString()),
  matches(password: Buffer, hash: ByteString): boolean {
    const parts = SHA2_FORMAT.exec(hash);
    return parts !== null && sameText(sha2Hash(password, parts[1], parts[2]), hash);
  },
};

/** What the server remembers, in memory only, after a client has sent its password once. */
export function sha2CacheEntry(password: Buffer): Buffer {
  return digest('sha256', digest('sha256', password));
}

/** The proof is SHA256(password) XOR SHA256(cache entry, nonce). */
export function sha2ProofMatches(proof: Buffer, nonce: Buffer, cacheEntry: Buffer): boolean {
  return sameBytes(digest('sha256', xor(proof, digest('sha256', cacheEntry, nonce))), cacheEntry);
}

export const PLUGINS: Readonly<Record<PluginName, PasswordPlugin>> = {
  caching_sha2_password: cachingSha2Password,
  mysql_native_password: nativePassword,
};

export function isPluginName(name: string): name is PluginName {
  return Object.hasOwn(PLUGINS, name);
}

/** The empty password is stored as the empty string. */
export function hashPassword(plugin: PluginName, password: ByteString): ByteString {
  return password === '' ? '' : PLUGINS[plugin].hash(Buffer.from(password, 'latin1'));
}

export function passwordMatches(plugin: PluginName, password: ByteString, hash: ByteString): boolean {
  if (password === '' || hash === '') return password === hash;
  return password.length <= LONGEST_PASSWORD && PLUGINS[plugin].matches(Buffer.from(password, 'latin1'), hash);
}

const CRYPT_ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
/** The order in which the digest's bytes are written out, from the low end of each group of three. */
const CRYPT_BYTE_ORDER = [
  20, 10, 0, 11, 1, 21, 2, 22, 12, 23, 13, 3, 14, 4, 24, 5, 25, 15, 26, 16, 6, 17, 7, 27, 8, 28, 18, 29, 19, 9, 30, 31,
];

/** The SHA-256 scheme of Unix `crypt`, without its limit of 16 bytes of salt. */
export function sha256Crypt(password: Buffer, salt: Buffer, rounds: number): string {
  const sha256 = (...parts: Buffer[]): Buffer => digest('sha256', ...parts);
  const repeated = (bytes: Buffer, times: number): Buffer[] => Array<Buffer>(times).fill(bytes);
  const alternate = sha256(password, salt, password);
  const byLengthBits: Buffer[] = [];
  for (let bits = password.length; bits > 0; bits >>= 1) byLengthBits.push(bits & 1 ? alternate : password);
  let state = sha256(password, salt, Buffer.alloc(password.length, alternate), ...byLengthBits);

  const key = Buffer.alloc(password.length, sha256(...repeated(password, password.length)));
  const spice = Buffer.alloc(salt.length, sha256(...repeated(salt, 16 + state[0])));
  for (let round = 0; round < rounds; round++) {
    const hash = createHash('sha256').update(round % 2 ? key : state);
    if (round % 3) hash.update(spice);
    if (round % 7) hash.update(key);
    state = hash.update(round % 2 ? state : key).digest();
  }

  let bits = CRYPT_BYTE_ORDER.reduceRight((all, at) => (all << 8n) | BigInt(state[at]), 0n);
  let text = '';
  for (let left = state.length * 8; left > 0; left -= 6, bits >>= 6n) text += CRYPT_ALPHABET[Number(bits & 63n)];
  return text;
}
