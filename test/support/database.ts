import mysql from 'mysql2/promise';
import { onTestFinished } from 'vitest';
import { start } from '../../server/index.ts';

/** Rows come back as arrays of strings, as the text protocol sent them. */
export async function connect(url, options = {}) {
  const connection = await mysql.createConnection({
    uri: url,
    charset: 'utf8mb4_0900_ai_ci',
    flags: ['-FOUND_ROWS', '-IGNORE_SPACE'],
    rowsAsArray: true,
    typeCast: (field) => field.string('utf8'),
    ...options,
  });
  connection.on('error', () => {});
  const rows = async (sql, values?) => (await connection.query(sql, values))[0];
  return Object.assign(connection, {
    rows,
    value: async (sql, values?) => (await rows(sql, values))[0][0],
    /** The error's number, or 0. */
    errno: (sql, values?) =>
      rows(sql, values).then(
        () => 0,
        (error) => error.errno,
      ),
  });
}

/** An in-memory server and a connection to it, both closed when the test ends. */
export async function openDatabase(variables = {}) {
  const server = await start({ logger: { info() {}, warn() {}, error: console.error }, ...variables });
  onTestFinished(() => server.close());
  return { server, db: await connect(server.url) };
}
