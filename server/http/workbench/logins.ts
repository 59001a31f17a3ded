/**
 * Who is signed in, and their consoles. The account is matched against the browser's own address, so the workbench
 * admits nobody whom the MySQL port would turn away.
 */
import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import { accessDenied, accountLocked, passwordHasExpired } from '../../../core/errors/accounts.ts';
import { insecureTransport } from '../../../core/errors/protocol.ts';
import { UTF8MB4 } from '../../../core/text/charsets.ts';
import type { Account } from '../../../sql/accounts/account.ts';
import { AccountAccess } from '../../../sql/accounts/account-access.ts';
import { Accounts } from '../../../sql/accounts/accounts.ts';
import { LONGEST_PASSWORD, passwordMatches } from '../../../sql/accounts/password.ts';
import { passwordHasLapsed } from '../../../sql/accounts/password-policy.ts';
import type { AccountName, PrivilegeNeed } from '../../../sql/session/access.ts';
import type { Instance } from '../../../sql/session/instance.ts';
import { Peer } from '../../connection/peer.ts';
import type { ConsoleName } from './api.ts';
import { Console } from './console.ts';
import { Refusal } from './refusal.ts';

const MOST_LOGINS = 64;
/** An open page calls at least once a minute, even from a tab in the background. */
const CONSOLE_LEASE_MS = 3 * 60_000;
const LOGIN_LEASE_MS = 60 * 60_000;
const SWEEP_MS = 10_000;

/** What a view needs if it reads a table with no statement, which would have checked the rights. */
export const wholeTable = (database: string, table: string): PrivilegeNeed => ({
  privilege: 'SELECT',
  database,
  table,
  columns: null,
  definer: null,
});

export class Login {
  readonly instance: Instance;
  readonly token = randomBytes(32).toString('base64url');
  readonly consoles = new Map<ConsoleName, Console>();
  lastSeen: number;
  private account: Account;
  private readonly name: AccountName;
  /** Those with a name, and those that serve a single call. */
  private readonly open = new Set<Console>();

  constructor(instance: Instance, account: Account, name: AccountName) {
    this.instance = instance;
    this.account = account;
    this.name = name;
    this.lastSeen = instance.clock.monotonic();
  }

  /** The rights that a new connection would have. */
  get access(): AccountAccess {
    return new AccountAccess(this.instance, this.account, this.name);
  }

  /** False once the password that was given would no longer do. */
  refresh(): boolean {
    const account = this.instance.components.get(Accounts).find(this.account);
    if (account?.hash !== this.account.hash || obstacleTo(account, this.name, this.instance) !== null) return false;
    this.account = account;
    this.lastSeen = this.instance.clock.monotonic();
    return true;
  }

  /** A console that was closed behind the page's back says so once, since its transaction is gone. */
  async console(name: ConsoleName): Promise<Console> {
    const known = this.consoles.get(name);
    if (known === undefined) return await this.replace(name);
    if (known.closed === null) return known;
    this.consoles.delete(name);
    throw new Refusal(410, 'The connection was closed, and its transaction rolled back. Run again to reconnect.');
  }

  /** Does `work` in a fresh session. With a name, it can be cancelled, and it ends the last one of that name. */
  async withConsole<T>(name: ConsoleName | null, work: (opened: Console) => Promise<T>): Promise<T> {
    const opened = await (name === null ? this.connect() : this.replace(name));
    try {
      return await work(opened);
    } finally {
      if (name !== null && this.consoles.get(name) === opened) this.consoles.delete(name);
      await opened.close();
    }
  }

  async closeConsole(name: ConsoleName): Promise<void> {
    const known = this.consoles.get(name);
    this.consoles.delete(name);
    await known?.close();
  }

  async closeConsoles(): Promise<void> {
    await Promise.all([...this.open].map((each) => each.close()));
  }

  private async replace(name: ConsoleName): Promise<Console> {
    const opened = await this.connect();
    void this.consoles.get(name)?.close();
    this.consoles.set(name, opened);
    return opened;
  }

  private async connect(): Promise<Console> {
    for (const each of this.open) if (!this.instance.sessions.has(each.session.id)) this.open.delete(each);
    const opened = await Console.open(this.instance, this.account, this.name);
    this.open.add(opened);
    return opened;
  }
}

export class Logins {
  private readonly instance: Instance;
  private readonly byToken = new Map<string, Login>();
  private readonly ending = new Set<Promise<void>>();
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MS).unref();

  constructor(instance: Instance) {
    this.instance = instance;
  }

  signIn(user: string, password: string, socket: Socket): Login {
    const { instance } = this;
    const { names } = new Peer(socket, true);
    const name = { user, host: names[0] };
    const account = instance.components.get(Accounts).match(user, names);
    const isProven = account !== undefined && proves(password, account);
    const obstacle = isProven ? obstacleTo(account, name, instance) : accessDenied(name, password !== '');
    if (!isProven || obstacle !== null) {
      instance.status.Aborted_connects++;
      throw obstacle;
    }
    const logins = [...this.byToken.values()];
    if (logins.length >= MOST_LOGINS) void this.signOut(logins.sort((one, other) => one.lastSeen - other.lastSeen)[0]);
    const login = new Login(instance, account, name);
    this.byToken.set(login.token, login);
    return login;
  }

  require(authorization: string | undefined): Login {
    const login = this.byToken.get(authorization?.replace(/^Bearer /, '') ?? '');
    if (login?.refresh()) return login;
    if (login !== undefined) void this.signOut(login);
    throw new Refusal(401, 'You are signed out.');
  }

  async signOut(login: Login): Promise<void> {
    this.byToken.delete(login.token);
    const ended = login.closeConsoles();
    this.ending.add(ended);
    await ended;
    this.ending.delete(ended);
  }

  async close(): Promise<void> {
    clearInterval(this.sweeper);
    for (const login of this.byToken.values()) void this.signOut(login);
    await Promise.all(this.ending);
  }

  /** A page that went away must not hold its locks for ever. */
  private sweep(): void {
    const now = this.instance.clock.monotonic();
    for (const login of this.byToken.values()) {
      if (now - login.lastSeen > LOGIN_LEASE_MS) void this.signOut(login);
      else if (now - login.lastSeen > CONSOLE_LEASE_MS) void login.closeConsoles();
    }
  }
}

function proves(password: string, { plugin, hash }: Account): boolean {
  const bytes = UTF8MB4.toBytes(password);
  if (hash === '' || bytes === '') return hash === bytes;
  return bytes.length <= LONGEST_PASSWORD && passwordMatches(plugin, bytes, hash);
}

/** The HTTP port has no TLS, so whatever demands TLS keeps the account out. */
function obstacleTo(account: Account, name: AccountName, instance: Instance): Error | null {
  if (instance.globals.require_secure_transport) return insecureTransport();
  if (account.require !== 'none') return accessDenied(name, account.hash !== '');
  if (account.locked) return accountLocked(name);
  return passwordHasLapsed(account, instance) ? passwordHasExpired() : null;
}
