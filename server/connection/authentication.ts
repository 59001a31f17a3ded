/**
 * Finds a client's account, and has the client prove that it knows the password.
 *
 *   mysql_native_password   the proof is checked against the stored hash
 *   caching_sha2_password   the proof is checked against a cache; on a miss the client sends the password itself,
 *                           as it is over TLS or a Unix socket, and otherwise encrypted with the server's RSA key
 */
import { constants, privateDecrypt } from 'node:crypto';
import { accessDenied, accountLocked } from '../../core/errors/accounts.ts';
import { clientTooOld } from '../../core/errors/protocol.ts';
import { Capability } from '../../protocol/constants.ts';
import { type Login, writeAuthenticationSwitch, writeMoreAuthentication } from '../../protocol/handshake.ts';
import type { PacketWriter } from '../../protocol/packet-writer.ts';
import type { Account } from '../../sql/accounts/account.ts';
import { Accounts } from '../../sql/accounts/accounts.ts';
import {
  nativeProofMatches,
  type PluginName,
  passwordMatches,
  sha2ProofMatches,
  xor,
} from '../../sql/accounts/password.ts';
import { PasswordCache } from '../../sql/accounts/password-cache.ts';
import type { Instance } from '../../sql/session/instance.ts';
import type { Keys } from '../keys.ts';
import type { Peer } from './peer.ts';

const REQUEST_PUBLIC_KEY = 2;
const FAST_AUTHENTICATION_SUCCEEDED = Buffer.of(3);
const FULL_AUTHENTICATION_NEEDED = Buffer.of(4);

export interface Conversation {
  readonly instance: Instance;
  readonly keys: Keys;
  readonly peer: Peer;
  readonly nonce: Buffer;
  readonly writer: PacketWriter;
  /** Sends what is written, and waits for the client's next payload. */
  ask(): Promise<Buffer>;
}

/** An unknown user gets the same error as one with a wrong password. */
export async function authenticate(conversation: Conversation, login: Login, user: string): Promise<Account> {
  const { instance, peer } = conversation;
  const accounts = instance.components.get(Accounts);
  const account = accounts.match(user, peer.names);
  const plugin = account?.plugin ?? instance.globals.default_authentication_plugin;
  const proof = await proofFor(plugin, conversation, login, account?.hash === '');

  let proven = account?.hash === '' && isEmpty(proof);
  if (account !== undefined && account.hash !== '' && !isEmpty(proof)) {
    proven =
      plugin === 'caching_sha2_password'
        ? await provesSha2(conversation, proof, account)
        : nativeProofMatches(proof, conversation.nonce, account.hash);
  }
  // The account may have changed while the client was answering.
  const current = account && accounts.find(account);
  const who = { user, host: peer.names[0] };
  if (!proven || current === undefined || current.hash !== account?.hash || !meetsTlsRule(current, peer)) {
    throw accessDenied(who, !isEmpty(proof));
  }
  if (current.locked) throw accountLocked(who);
  return current;
}

function isEmpty(proof: Buffer): boolean {
  return proof.length === 0 || (proof.length === 1 && proof[0] === 0);
}

/** Asks again if the client answered for another plugin. No password looks the same in both of ours. */
async function proofFor(
  plugin: PluginName,
  conversation: Conversation,
  login: Login,
  hasNoPassword: boolean,
): Promise<Buffer> {
  const used = login.plugin || 'mysql_native_password';
  const isOurs = used === 'mysql_native_password' || used === 'caching_sha2_password';
  if (used === plugin || (isOurs && hasNoPassword && isEmpty(login.proof))) return login.proof;
  if (!(login.capabilities & Capability.PLUGIN_AUTH)) throw clientTooOld();
  writeAuthenticationSwitch(conversation.writer, plugin, conversation.nonce);
  return await conversation.ask();
}

async function provesSha2(conversation: Conversation, proof: Buffer, account: Account): Promise<boolean> {
  const { instance, nonce, writer, peer } = conversation;
  const cache = instance.components.get(PasswordCache);
  const cached = cache.find(account);
  if (cached !== undefined) {
    if (!sha2ProofMatches(proof, nonce, cached)) return false;
    writeMoreAuthentication(writer, FAST_AUTHENTICATION_SUCCEEDED);
    return true;
  }
  writeMoreAuthentication(writer, FULL_AUTHENTICATION_NEEDED);
  const answer = await conversation.ask();
  const terminated = peer.secure ? answer : await decryptPassword(conversation, answer);
  if (terminated === null || terminated.at(-1) !== 0) return false;
  const password = terminated.toString('latin1', 0, terminated.length - 1);
  if (!passwordMatches(account.plugin, password, account.hash)) return false;
  cache.remember(account, password);
  return true;
}

async function decryptPassword(conversation: Conversation, answer: Buffer): Promise<Buffer | null> {
  const { publicKey, privateKey } = await conversation.keys.rsa();
  let encrypted = answer;
  if (answer.length === 1 && answer[0] === REQUEST_PUBLIC_KEY) {
    writeMoreAuthentication(conversation.writer, Buffer.from(publicKey));
    encrypted = await conversation.ask();
  }
  try {
    return xor(
      privateDecrypt({ key: privateKey, padding: constants.RSA_PKCS1_OAEP_PADDING }, encrypted),
      conversation.nonce,
    );
  } catch {
    return null;
  }
}

function meetsTlsRule({ require }: Account, peer: Peer): boolean {
  return require === 'none' || (peer.tls !== null && (require === 'ssl' || peer.hasTrustedCertificate));
}
