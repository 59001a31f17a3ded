/**
 * The slow query log, in MySQL's format, which mysqldumpslow and pt-query-digest read. The file is opened for each
 * entry, so it can be rotated at any time. It is no part of the data, so it does not go through the `Disk`.
 */
import { appendFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { textConverter } from '../../core/types/convert.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { isBinaryString, isNumeric } from '../../core/types/types.ts';
import type { Value } from '../../core/value.ts';
import { hidePasswords } from '../accounts/redact.ts';
import type { Statement } from '../parser/ast/statement.ts';
import { Lexer } from '../parser/lexer/lexer.ts';
import { quoteIdentifier, quoteString } from '../parser/print/quote.ts';
import type { Instance } from '../session/instance.ts';
import type { Session } from '../session/session.ts';
import type { StatementCost } from './statement-cost.ts';

const ADMINISTRATIVE = /^(alter|analyze|check|optimize|repair)-table$|^(create|drop)-index$/;
const OWNER_AND_GROUP = 0o640;

export class SlowLog {
  private readonly instance: Instance;
  /** The database that the file's last `use` named. */
  private database: string | null = null;
  private path = '';

  constructor(instance: Instance) {
    this.instance = instance;
  }

  offer(session: Session, { kind }: Statement, cost: StatementCost): void {
    const { globals, logger } = this.instance;
    if (cost.rowsExamined < session.variables.min_examined_row_limit) return;
    if (!globals.log_slow_admin_statements && ADMINISTRATIVE.test(kind)) return;
    const path = resolve(globals.datadir, globals.slow_query_log_file);
    try {
      const isNew = path !== this.path || !statSync(path, { throwIfNoEntry: false })?.size;
      if (isNew) [this.path, this.database] = [path, null];
      appendFileSync(path, (isNew ? this.heading() : '') + this.entry(session, cost), { mode: OWNER_AND_GROUP });
    } catch (error) {
      globals.slow_query_log = false;
      logger.error(`The slow log is now off, since ${path} cannot be written: ${(error as Error).message}`);
    }
  }

  private heading(): string {
    const { version, version_comment: product, port, socket } = this.instance.globals;
    return [
      `infimum, Version: ${version} (${product}). started with:`,
      `Tcp port: ${port}  Unix socket: ${socket}`,
      'Time                 Id Command    Argument\n',
    ].join('\n');
  }

  private entry(session: Session, cost: StatementCost): string {
    const { access, database, id, statementStartedAt } = session;
    const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(6);
    const { user, host } = access.login;
    const lines = [
      `# Time: ${timestamp(statementStartedAt + cost.milliseconds)}`,
      `# User@Host: ${access.account.user}[${user}] @ ${host === 'localhost' ? `${host} []` : ` [${host}]`}  Id: ${String(id).padStart(5)}`,
      `# Query_time: ${seconds(cost.milliseconds)}  Lock_time: ${seconds(cost.lockMilliseconds)} Rows_sent: ${cost.rowsSent}  Rows_examined: ${cost.rowsExamined}`,
    ];
    if (database !== null && database !== this.database)
      lines.push(`use ${/^\w+$/.test(database) ? database : quoteIdentifier(database)};`);
    this.database = database;
    const text = hidePasswords(withParameters(session)).replace(/;\s*$/, '').trim();
    return [...lines, `SET timestamp=${Math.floor(statementStartedAt / 1000)};`, `${text};\n`].join('\n');
  }
}

function timestamp(milliseconds: number): string {
  const microseconds = String(Math.floor((milliseconds % 1000) * 1000)).padStart(6, '0');
  return `${new Date(milliseconds).toISOString().slice(0, 19)}.${microseconds}Z`;
}

/** The statement with the values of its `?`s written in, so that it can be run again. */
function withParameters(session: Session): string {
  const { parameters, parseOptions } = session;
  const source = session.statementText ?? '';
  const decode = (start: number, end?: number): string => parseOptions.charset.fromBytes(source.slice(start, end));
  let [text, copied, at] = ['', 0, 0];
  try {
    const lexer = new Lexer(source, parseOptions, 0);
    for (; at < parameters.values.length && lexer.type !== 'end'; lexer.advance()) {
      if (lexer.token !== '?') continue;
      text += decode(copied, lexer.start) + literal(parameters.types[at], parameters.values[at], session);
      copied = lexer.end;
      at++;
    }
  } catch (error) {
    if (!(error instanceof MysqlError)) throw error;
  }
  return text + decode(copied);
}

function literal(type: SqlType, value: Value, session: Session): string {
  if (value === null) return 'NULL';
  const text = textConverter(type, session)(value);
  if (isBinaryString(type)) return `x'${Buffer.from(text, 'latin1').toString('hex')}'`;
  return isNumeric(type) ? text : quoteString(text);
}
