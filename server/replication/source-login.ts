/** Logs in to the source, with either of MySQL's password plugins. */
import { createHash, publicEncrypt } from 'node:crypto';
import { cannotLogIn } from '../../core/errors/replication.ts';
import { type Challenge, readAuthenticationSwitch, readGreeting, writeLogin } from '../../protocol/client-handshake.ts';
import { Marker } from '../../protocol/constants.ts';
import { PayloadReader } from '../../protocol/payload-reader.ts';
import { xor } from '../../sql/accounts/password.ts';
import type { SourceSettings } from '../../sql/statements/replication/source-settings.ts';
import type { SourceLink } from './source-link.ts';

const SHA2_PLUGIN = 'caching_sha2_password';
const NATIVE_PLUGIN = 'mysql_native_password';
const ASK_FOR_PUBLIC_KEY = 2;
const SEND_WHOLE_PASSWORD = 4;

function proofFor({ plugin, nonce }: Challenge, password: Buffer): Buffer {
  if (plugin !== SHA2_PLUGIN && plugin !== NATIVE_PLUGIN) throw cannotLogIn(`the plugin '${plugin}' is not supported`);
  if (password.length === 0) return password;
  const digest = (...parts: Buffer[]): Buffer =>
    createHash(plugin === SHA2_PLUGIN ? 'sha256' : 'sha1')
      .update(Buffer.concat(parts))
      .digest();
  const once = digest(password);
  return xor(once, plugin === SHA2_PLUGIN ? digest(digest(once), nonce) : digest(nonce, digest(once)));
}

function answer(link: SourceLink, bytes: Uint8Array): void {
  link.reply((writer) => {
    writer.begin();
    writer.bytes(bytes);
    writer.end();
  });
}

async function sendWholePassword(link: SourceLink, settings: SourceSettings, nonce: Buffer): Promise<void> {
  const password = Buffer.from(`${settings.password}\0`);
  if (settings.ssl !== 0) return answer(link, password);
  if (settings.get_public_key === 0)
    throw cannotLogIn(`${SHA2_PLUGIN} needs SOURCE_SSL = 1 or GET_SOURCE_PUBLIC_KEY = 1`);
  answer(link, Uint8Array.of(ASK_FOR_PUBLIC_KEY));
  const key = (await link.receive()).subarray(1);
  answer(link, publicEncrypt(key, xor(password, nonce)));
}

export async function logIn(link: SourceLink, settings: SourceSettings): Promise<void> {
  const password = Buffer.from(settings.password);
  const tls = settings.ssl !== 0;
  const greeting = readGreeting(new PayloadReader(await link.receive()));
  if (tls) {
    if (!greeting.offersTls) throw cannotLogIn('SOURCE_SSL is set, and the source offers no TLS');
    link.reply((writer) => writeLogin(writer, tls, null));
    link.startTls();
  }
  // If the account has another plugin, the source asks to switch.
  let challenge: Challenge = {
    plugin: greeting.plugin === SHA2_PLUGIN ? SHA2_PLUGIN : NATIVE_PLUGIN,
    nonce: greeting.nonce,
  };
  const credentials = {
    user: Buffer.from(settings.user).toString('latin1'),
    proof: proofFor(challenge, password),
    plugin: challenge.plugin,
  };
  link.reply((writer) => writeLogin(writer, tls, credentials));
  for (let payload = await link.receive(); payload[0] !== Marker.OK; payload = await link.receive()) {
    if (payload[0] === Marker.AUTHENTICATION_SWITCH) {
      challenge = readAuthenticationSwitch(new PayloadReader(payload));
      answer(link, proofFor(challenge, password));
    } else if (payload[1] === SEND_WHOLE_PASSWORD) await sendWholePassword(link, settings, challenge.nonce);
  }
}
