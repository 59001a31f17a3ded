/** AES, in the mode that `block_encryption_mode` names. */
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import {
  initializationVectorTooShort,
  optionIgnored,
  valueOutOfRange,
  wrongParameterCount,
} from '../../../core/errors/functions.ts';
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { ByteString } from '../../../core/value.ts';
import { asBytes, asCount } from '../arguments.ts';
import { type BoundCall, type CallSite, orNull, rest, scalar, type Traits, VOLATILE } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { binaryText, firstByteLength } from '../results.ts';

const BLOCK_BYTES = 16;
const MOST_RANDOM_BYTES = 1024;
const FOLLOWS_MODE: Traits = { nullable: true, volatility: 'statement' };

/** A key of any length is folded onto itself with XOR. */
function foldedKey(key: ByteString, size: number): Buffer {
  const folded = Buffer.alloc(size);
  for (let at = 0; at < key.length; at++) folded[at % size] ^= key.charCodeAt(at);
  return folded;
}

function vectorFor(mode: string, vector: ByteString | undefined, { name, args, session }: BoundCall): Buffer | null {
  if (mode.endsWith('ecb')) {
    if (args.length > 2) session.warnOnly(optionIgnored('IV'));
    return null;
  }
  if (args.length === 2) throw wrongParameterCount(name);
  if (vector === undefined || vector.length < BLOCK_BYTES) throw initializationVectorTooShort(name, BLOCK_BYTES);
  return Buffer.from(vector.slice(0, BLOCK_BYTES), 'latin1');
}

function aes(
  name: string,
  create: typeof createCipheriv | typeof createDecipheriv,
  growth: number,
): FunctionDefinition {
  const length = (site: CallSite): number => {
    if (site.args.length > 3) throw notSupported('key derivation in AES functions');
    return firstByteLength(site) + growth;
  };
  const transformer =
    (call: BoundCall) =>
    (bytes: ByteString, key: ByteString, [vector]: (ByteString | undefined)[]) => {
      const mode = call.session.variables.block_encryption_mode;
      const keyBytes = Number(mode.split('-')[1]) / 8;
      const cipher = create(mode.replace('cfb128', 'cfb'), foldedKey(key, keyBytes), vectorFor(mode, vector, call));
      try {
        return Buffer.concat([cipher.update(bytes, 'latin1'), cipher.final()]).toString('latin1');
      } catch {
        // The padding is wrong: this is not the key.
        return null;
      }
    };
  return scalar(name, [asBytes, asBytes, rest(orNull(asBytes), 0)], binaryText(length), transformer, FOLLOWS_MODE);
}

function random(count: number): ByteString {
  if (count < 1 || count > MOST_RANDOM_BYTES) throw valueOutOfRange('length', 'random_bytes');
  return randomBytes(count).toString('latin1');
}

export const encryptionFunctions: readonly FunctionDefinition[] = [
  aes('aes_encrypt', createCipheriv, BLOCK_BYTES),
  aes('aes_decrypt', createDecipheriv, 0),
  scalar('random_bytes', [asCount], binaryText(MOST_RANDOM_BYTES), () => random, VOLATILE),
];
