import { request } from 'node:http';
import type { Calls, ConsoleName, Failure } from '../../../server/http/workbench/api.ts';

type Server = { readonly httpPort: number | null };

/** Unlike fetch, it can set Host and Origin. */
export function http({ httpPort: port }: Server, path: string, headers: Record<string, string> = {}, body?: string) {
  return new Promise<{ status?: number; headers: Record<string, unknown>; text: string }>((resolve, reject) => {
    const method = body === undefined ? 'GET' : 'POST';
    request({ host: '127.0.0.1', port, path, method, headers, agent: false }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    })
      .on('error', reject)
      .end(body);
  });
}

export const pageHeaders = ({ httpPort }: Server) => ({
  origin: `http://127.0.0.1:${httpPort}`,
  'content-type': 'application/json',
});

/** Calls as the page does. A refusal is thrown with its `status`, `errno` and `message`. */
export async function signIn(server: Server, user = 'root', password = '') {
  let token = '';
  async function call<Name extends keyof Calls>(
    name: Name,
    fields: Calls[Name]['request'],
  ): Promise<Calls[Name]['response']> {
    const headers = { ...pageHeaders(server), authorization: `Bearer ${token}` };
    const { status, text } = await http(server, `/api/${name}`, headers, JSON.stringify(fields));
    if (status !== 200) throw Object.assign(new Error(), { status }, JSON.parse(text) as Failure);
    return JSON.parse(text);
  }
  ({ token } = await call('login', { user, password }));
  const script = (sql: string, name: ConsoleName = 'query') => call('query', { console: name, sql, database: 'test' });
  const run = async (sql: string, name?: ConsoleName) => (await script(sql, name)).results.slice(-1)[0];
  return { token, call, script, run };
}
