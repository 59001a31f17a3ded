// Plays a script of SQL with its output in comments. test/sql/README.md describes the format.
import { expect, onTestFinished } from 'vitest';
import { connect } from './database.ts';

const OUTPUT = '--';
const { SCRIPT_SERVER } = process.env;

const cell = (value) => (value === null ? 'NULL' : value.replaceAll('\n', `\n${OUTPUT}   `).replaceAll('\0', '\\0'));

function describeResult(result, fields) {
  if (Array.isArray(result))
    return [fields.map((field) => field.name), ...result].map((row) => row.map(cell).join(' | '));
  return result.affectedRows === 0
    ? []
    : [`ok: ${result.affectedRows}${result.insertId ? `, id ${result.insertId}` : ''}`];
}

async function outputOf(db, sql) {
  try {
    const [result, fields] = await db.query(sql);
    const isSeveral = Array.isArray(fields?.[0]);
    return isSeveral ? result.flatMap((each, at) => describeResult(each, fields[at])) : describeResult(result, fields);
  } catch (error) {
    if (error.fatal) throw error;
    return [`error ${error.errno}: ${error.message}`];
  }
}

/** The script with this run's output in place of what it held. */
export async function play(script, url) {
  const connections = new Map();
  onTestFinished(() => Promise.all([...connections.values()].map((db) => db.end().catch(() => {}))));
  const lines = [];
  let current = 'main';
  let delimiter = ';';
  let sql = '';
  for (const line of script.split('\n')) {
    if (sql === '' && (line === OUTPUT || line.startsWith(`${OUTPUT} `))) continue;
    lines.push(line);
    if (sql === '' && /^(#|DELIMITER |$)/.test(line)) {
      current = /^# connection (\w+)/.exec(line)?.[1] ?? current;
      delimiter = /^DELIMITER (\S+)/.exec(line)?.[1] ?? delimiter;
      continue;
    }
    sql += `${line}\n`;
    if (!line.endsWith(delimiter)) continue;
    if (!connections.has(current))
      connections.set(current, await connect(url, SCRIPT_SERVER ? { charset: 'utf8mb4_general_ci' } : {}));
    const output = await outputOf(connections.get(current), sql.slice(0, -delimiter.length - 1));
    lines.push(...output.map((text) => `${OUTPUT} ${text}`.trimEnd()));
    sql = '';
  }
  expect(sql, 'an unfinished statement').toBe('');
  return lines.join('\n');
}
