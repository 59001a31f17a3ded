/** Calls the server. The token lives in the tab's own storage, not in a cookie, so no other site can use it. */
import type { Calls, Failure, Greeting } from '../server/http/workbench/api.ts';

const KEY = 'infimum.login';
const SIGNED_OUT = 401;

export class CallError extends Error implements Failure {
  readonly errno: number | null;

  constructor({ errno, message }: Failure) {
    super(message);
    this.errno = errno;
  }
}

export const asFailure = (thrown: unknown): Failure =>
  thrown instanceof CallError ? thrown : { errno: null, message: String(thrown) };

class Client {
  greeting: Greeting | null = JSON.parse(sessionStorage.getItem(KEY) ?? 'null');
  onChange: (greeting: Greeting | null) => void = () => {};

  async call<Name extends keyof Calls>(name: Name, request: Calls[Name]['request']): Promise<Calls[Name]['response']> {
    const { greeting } = this;
    const response = await this.post(name, request).catch(() => {
      throw new CallError({ errno: null, message: 'The server does not answer.' });
    });
    if (response.ok) return await response.json();
    if (response.status === SIGNED_OUT && greeting === this.greeting) this.remember(null);
    throw new CallError(await response.json());
  }

  async signIn(user: string, password: string): Promise<void> {
    this.remember(await this.call('login', { user, password }));
  }

  async signOut(): Promise<void> {
    await this.call('logout', {}).catch(() => {});
    sessionStorage.clear();
    this.remember(null);
  }

  /** The page is closing: its transactions must not outlive it. */
  leave(): void {
    if (this.greeting !== null) this.post('leave', {}, true).catch(() => {});
  }

  private post(name: string, request: object, keepalive = false): Promise<Response> {
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${this.greeting?.token ?? ''}` };
    return fetch(`api/${name}`, { method: 'POST', headers, body: JSON.stringify(request), keepalive });
  }

  private remember(greeting: Greeting | null): void {
    this.greeting = greeting;
    sessionStorage.setItem(KEY, JSON.stringify(greeting));
    this.onChange(greeting);
  }
}

export const client = new Client();
