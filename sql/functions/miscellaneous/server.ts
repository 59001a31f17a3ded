/** What a statement can ask about the server: its threads, its roles, and how it would file another statement. */
import { createHash } from 'node:crypto';
import { unparsableDigestArgument } from '../../../core/errors/functions.ts';
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import { UTF8MB4 } from '../../../core/text/charsets.ts';
import { quoteAccount } from '../../accounts/account.ts';
import { Accounts } from '../../accounts/accounts.ts';
import { digestText, LONGEST_DIGEST_TEXT } from '../../monitoring/digest.ts';
import { parseStatement } from '../../parser/parser.ts';
import type { Session } from '../../session/session.ts';
import { asInteger, asText } from '../arguments.ts';
import { NULLABLE, PER_STATEMENT, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { asUnicode } from '../json/operands.ts';
import { bigintOfWidth, connectionText, systemText, UNKNOWN_LENGTH } from '../results.ts';

const DIGEST_LENGTH = 64;
const THREAD_TYPE = bigintOfWidth(21, true);
const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

function normalized(text: string, session: Session): string {
  const source = UTF8MB4.toBytes(text);
  const options = { ...session.parseOptions, charset: UTF8MB4 };
  try {
    parseStatement(source, options);
  } catch (error) {
    throw error instanceof MysqlError ? unparsableDigestArgument(error.message) : error;
  }
  return digestText(source, options);
}

const escapeXml = (text: string): string => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** An edge goes from an account to a role that it holds. Its `color` is 1 for WITH ADMIN OPTION. */
function rolesGraph({ instance, access }: Session): string {
  if (!access.hasGlobal('ROLE_ADMIN', 'SUPER')) return `${XML_DECLARATION}<graphml />`;
  const accounts = instance.components.get(Accounts).all();
  const ids = new Map(accounts.map((account, at) => [quoteAccount(account), `n${at}`]));
  const nodes = Array.from(ids, ([name, id]) => `<node id="${id}"><data key="key1">${escapeXml(name)}</data></node>`);
  const edges = accounts
    .flatMap((account) => account.roles.map((role) => ({ account, role })))
    .map(({ account, role }, at) => {
      const ends = `source="${ids.get(quoteAccount(account))}" target="${ids.get(quoteAccount(role))}"`;
      return `<edge id="e${at}" ${ends}><data key="key0">${Number(role.withAdminOption)}</data></edge>`;
    });
  return [
    XML_DECLARATION,
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    '<key id="key0" for="edge" attr.name="color" attr.type="int" />',
    '<key id="key1" for="node" attr.name="name" attr.type="string" />',
    '<graph id="G" edgedefault="directed">',
    ...nodes,
    ...edges,
    '</graph>',
    '</graphml>',
  ].join('\n');
}

export const serverFunctions: readonly FunctionDefinition[] = [
  scalar(
    'statement_digest_text',
    [asUnicode],
    connectionText(LONGEST_DIGEST_TEXT),
    ({ session }) =>
      (text) =>
        normalized(text, session),
  ),
  scalar(
    'statement_digest',
    [asUnicode],
    connectionText(DIGEST_LENGTH),
    ({ session }) =>
      (text) =>
        createHash('sha256').update(normalized(text, session)).digest('hex'),
  ),
  // A thread has its connection's id.
  scalar(
    'ps_current_thread_id',
    [],
    THREAD_TYPE,
    ({ session }) =>
      () =>
        session.id,
    PER_STATEMENT,
  ),
  scalar(
    'ps_thread_id',
    [asInteger],
    THREAD_TYPE,
    ({ session }) =>
      (id) =>
        session.instance.sessions.has(Number(id)) ? id : null,
    {
      ...PER_STATEMENT,
      ...NULLABLE,
    },
  ),
  scalar(
    'roles_graphml',
    [],
    systemText(UNKNOWN_LENGTH),
    ({ session }) =>
      () =>
        rolesGraph(session),
    PER_STATEMENT,
  ),
  // MySQL's answer when its validate_password component is not installed.
  scalar('validate_password_strength', [asText], bigintOfWidth(10), () => () => 0),
];
