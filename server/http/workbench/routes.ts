/** The workbench's side of the HTTP port: the page, and a route for each call of api.ts. */
import type { FastifyInstance } from 'fastify';
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Instance } from '../../../sql/session/instance.ts';
import { describeActivity } from './activity.ts';
import { type Calls, CONSOLE_NAMES, type Failure, type Greeting, type Nothing } from './api.ts';
import { serveAssets } from './assets.ts';
import { contentSecurityPolicy, refusalOf, SECURITY_HEADERS } from './guard.ts';
import { describeLocks } from './locks.ts';
import { type Login, Logins } from './logins.ts';
import { describePlan } from './plan.ts';
import { Refusal } from './refusal.ts';
import { loadSample } from './sample.ts';
import { describeSchema } from './schema.ts';
import { describePage, describeTree, describeVersions } from './storage.ts';
import { failureOf } from './transcript.ts';

const LONGEST_SCRIPT = 16 * 2 ** 20;
const LONGEST_LOGIN = 4096;

const TEXT = { type: 'string' };
const OPTIONAL_TEXT = { type: 'string', nullable: true };
const WHOLE = { type: 'integer', minimum: 0, maximum: 2 ** 32 - 1 };
const CONSOLE = { enum: CONSOLE_NAMES };
const TABLE = { database: TEXT, table: TEXT };
const INDEX = { ...TABLE, index: OPTIONAL_TEXT };

type Route<Name extends keyof Calls> = readonly [
  /** The JSON schema of each of the request's fields. */
  fields: Record<keyof Calls[Name]['request'], object>,
  answer: (login: Login, request: Calls[Name]['request']) => Promise<Calls[Name]['response']> | Calls[Name]['response'],
];

const nothing = (): Nothing => ({});

function routesFor(logins: Logins): { [Name in Exclude<keyof Calls, 'login'>]: Route<Name> } {
  return {
    logout: [{}, (login) => logins.signOut(login).then(nothing)],
    query: [
      { console: CONSOLE, sql: TEXT, database: OPTIONAL_TEXT },
      async (login, { console: name, sql, database }) => (await login.console(name)).runScript(sql, database),
    ],
    cancel: [
      { console: CONSOLE },
      (login, { console: name }) => {
        login.consoles.get(name)?.cancel();
        return {};
      },
    ],
    reset: [{ console: CONSOLE }, (login, { console: name }) => login.closeConsole(name).then(nothing)],
    leave: [{}, (login) => Promise.all(CONSOLE_NAMES.map((name) => login.closeConsole(name))).then(nothing)],
    schema: [
      { database: OPTIONAL_TEXT },
      (login, { database }) => login.withConsole(null, (opened) => describeSchema(opened, database)),
    ],
    sample: [{}, (login) => login.withConsole(null, loadSample)],
    plan: [
      { database: OPTIONAL_TEXT, sql: TEXT, analyze: { type: 'boolean' }, indexes: { type: 'array', items: TEXT } },
      (login, request) => login.withConsole('plan', (opened) => describePlan(opened, request)),
    ],
    locks: [{}, describeLocks],
    tree: [INDEX, describeTree],
    page: [{ ...INDEX, page: WHOLE }, describePage],
    versions: [{ ...TABLE, page: WHOLE, heapNumber: WHOLE }, describeVersions],
    activity: [{}, describeActivity],
  };
}

const bodyOf = (properties: object): object => ({
  body: { type: 'object', properties, required: Object.keys(properties) },
});

export function workbenchRoutes(app: FastifyInstance, instance: Instance): void {
  const { globals, logger } = instance;
  const logins = new Logins(instance);
  app.addHook('onClose', () => logins.close());

  app.addHook('onRequest', async ({ method, headers }, reply) => {
    reply.headers({ ...SECURITY_HEADERS, 'content-security-policy': contentSecurityPolicy(null) });
    const refusal = refusalOf(method, headers, globals.workbench_hosts);
    if (refusal !== null) throw new Refusal(403, refusal);
  });

  app.setErrorHandler((error: Error & { statusCode?: number }, _request, reply): Failure => {
    reply.code(error instanceof MysqlError ? 422 : (error.statusCode ?? 500));
    if (error instanceof MysqlError) return failureOf(error);
    if (error.statusCode !== undefined) return { errno: null, message: error.message };
    logger.error(`A workbench request failed: ${error.stack}`);
    return { errno: null, message: "Internal error. The server's log has the details." };
  });

  serveAssets(app);

  app.post<{ Body: Calls['login']['request'] }>(
    '/api/login',
    { schema: bodyOf({ user: TEXT, password: TEXT }), bodyLimit: LONGEST_LOGIN },
    ({ body, socket }): Greeting => {
      const { token, access } = logins.signIn(body.user, body.password, socket);
      return { token, account: `${access.account.user}@${access.account.host}`, version: globals.version };
    },
  );

  for (const [name, [fields, answer]] of Object.entries(routesFor(logins))) {
    app.post(`/api/${name}`, {
      schema: bodyOf(fields),
      bodyLimit: LONGEST_SCRIPT,
      // Asked first too, so that no stranger's body is read.
      onRequest: async ({ headers }) => void logins.require(headers.authorization),
      handler: async ({ headers, body }) => answer(logins.require(headers.authorization), body as never),
    });
  }
}
