/** `--init-file`: statements that run at every start, before the port opens. */
import { readFileSync } from 'node:fs';
import { MysqlError } from '../core/errors/mysql-error.ts';
import { hidePasswords } from '../sql/accounts/redact.ts';
import type { Instance } from '../sql/session/instance.ts';
import { selectDatabase } from '../sql/statements/set/use.ts';
import { asServer, runScript } from './run-script.ts';
import { messageOf, StartupError } from './startup-error.ts';

const EMPTY_QUERY = 1065;
const UTF8_BOM = /^\xef\xbb\xbf/;

/** Runs it in `database` if that exists. */
export async function runInitFile(instance: Instance, path: string, database: string | undefined): Promise<void> {
  let script: string;
  try {
    script = readFileSync(path, 'latin1').replace(UTF8_BOM, '');
  } catch (error) {
    throw new StartupError(`Cannot read the file of --init-file: ${messageOf(error)}`);
  }
  let start = 0;
  try {
    await asServer(instance, (sql) => {
      if (database && instance.engine.dictionary.database(database)) selectDatabase(sql.session, database);
      return runScript(sql, script, (offset) => {
        start = offset;
      });
    });
  } catch (error) {
    if (!(error instanceof MysqlError)) throw error;
    if (error.errno === EMPTY_QUERY) return;
    const line = script.slice(0, start + script.slice(start).search(/\S|$/)).split('\n').length;
    // A syntax error quotes the text that follows it.
    const message = error.message.replace(/(?<= near ).*/s, (quoted) =>
      hidePasswords(script.slice(start)) === script.slice(start) ? quoted.replace(/\s+/g, ' ') : '<secret>',
    );
    throw new StartupError(`${path}, line ${line}: error ${error.errno}: ${message}`);
  }
}
