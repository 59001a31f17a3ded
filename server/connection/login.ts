/** The connection phase: from the greeting to a session that is ready for commands. */
import { accountLimitReached, passwordHasExpired, tooManyUserConnections } from '../../core/errors/accounts.ts';
import { badHandshake, insecureTransport, tooManyConnections } from '../../core/errors/protocol.ts';
import type { Task } from '../../core/fiber.ts';
import type { Collation } from '../../core/text/collation.ts';
import { collationById } from '../../core/text/collations.ts';
import { Capability, ServerStatus } from '../../protocol/constants.ts';
import { ALL_CAPABILITIES, isTlsRequest, type Login, readLogin, writeGreeting } from '../../protocol/handshake.ts';
import { PayloadReader } from '../../protocol/payload-reader.ts';
import { type Account, sameAccount } from '../../sql/accounts/account.ts';
import { AccountAccess } from '../../sql/accounts/account-access.ts';
import { passwordHasLapsed } from '../../sql/accounts/password-policy.ts';
import { selectDatabase } from '../../sql/statements/set/use.ts';
import { runScript } from '../run-script.ts';
import { authenticate, type Conversation } from './authentication.ts';
import type { Channel } from './channel.ts';
import type { Client } from './client.ts';

const ADMINISTRATOR = ['SUPER', 'CONNECTION_ADMIN'];

/** A login whose password has been checked. */
export interface Identity {
  readonly login: Login;
  readonly account: Account;
  readonly access: AccountAccess;
  readonly collation: Collation;
}

/** Greets the client, starts TLS if it asks for that, and reads who it says it is. */
export async function shakeHands(conversation: Conversation, channel: Channel, connectionId: number): Promise<Login> {
  const { instance, keys, peer, nonce, writer } = conversation;
  const { globals } = instance;
  const capabilities = keys.offersTls ? ALL_CAPABILITIES : ALL_CAPABILITIES & ~Capability.SSL;
  writeGreeting(writer, {
    version: globals.version,
    connectionId,
    nonce,
    capabilities,
    collationId: globals.collation_server.id,
    status: globals.autocommit ? ServerStatus.AUTOCOMMIT : 0,
    plugin: globals.default_authentication_plugin,
  });
  let payload = await conversation.ask();
  if (isTlsRequest(payload)) {
    if (!keys.offersTls) throw badHandshake();
    peer.noteTls(await channel.startTls(await keys.newTlsServer()));
    payload = await conversation.ask();
  }
  if (globals.require_secure_transport && !peer.secure) throw insecureTransport();
  return readLogin(new PayloadReader(payload), capabilities);
}

export async function identify(conversation: Conversation, login: Login): Promise<Identity> {
  const { instance, peer } = conversation;
  const collation = collationById(login.collationId) ?? instance.globals.collation_server;
  const user = collation.charset.fromBytes(login.user);
  const account = await authenticate(conversation, login, user);
  if (passwordHasLapsed(account, instance) && !(login.capabilities & Capability.CAN_HANDLE_EXPIRED_PASSWORDS)) {
    throw passwordHasExpired();
  }
  return { login, account, collation, access: new AccountAccess(instance, account, { user, host: peer.names[0] }) };
}

/** Applies the limits to a new session, and gives it its database. */
export function* admit(
  client: Pick<Client, 'sql' | 'passwordExpired'>,
  { login, account, access, collation }: Omit<Identity, 'login'> & { readonly login: Pick<Login, 'database'> },
): Task<void> {
  const { session } = client.sql;
  const { instance } = session;
  const { globals } = instance;
  const isAdministrator = access.hasGlobal(...ADMINISTRATOR);
  if (instance.sessions.size > globals.max_connections && !isAdministrator) {
    instance.status.Connection_errors_max_connections++;
    throw tooManyConnections();
  }
  const limit = account.maxUserConnections || globals.max_user_connections;
  if (
    limit > 0 &&
    [...instance.sessions.values()].filter((each) => sameAccount(each.access.account, account)).length > limit
  ) {
    throw account.maxUserConnections > 0
      ? accountLimitReached(account.user, 'max_user_connections', limit)
      : tooManyUserConnections(account.user);
  }
  session.variables.max_user_connections = limit;
  instance.status.Max_used_connections = Math.max(instance.status.Max_used_connections, instance.sessions.size);
  client.passwordExpired = passwordHasLapsed(account, instance);
  if (login.database !== '') selectDatabase(session, collation.charset.fromBytes(login.database));
  if (globals.init_connect !== '' && !isAdministrator && !client.passwordExpired) {
    yield* runScript(client.sql, collation.charset.toBytes(globals.init_connect));
  }
}
