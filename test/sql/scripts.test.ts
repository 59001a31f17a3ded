// Runs the scripts in scripts/ over the wire. README.md describes their format.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { connect, openDatabase } from '../support/database.ts';

const FOLDER = new URL('./scripts/', import.meta.url);
const OUTPUT = '--';
const { RECORD, SCRIPT_SERVER } = process.env;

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

async function serverUrl(name) {
  if (!SCRIPT_SERVER) return (await openDatabase({ time_zone: '+00:00' })).server.url;
  const database = `script_${name.replace(/\W/g, '_')}`;
  const db = await connect(SCRIPT_SERVER, { charset: 'utf8mb4_general_ci' });
  await db.query(`DROP DATABASE IF EXISTS ${database}`);
  await db.query(`CREATE DATABASE ${database}`);
  await db.end();
  return `${SCRIPT_SERVER}/${database}`;
}

/** The script with this run's output in place of what it held. */
async function play(script, url) {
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

for (const name of readdirSync(FOLDER, { recursive: true }).filter((file) => file.endsWith('.sql'))) {
  test(name, async () => {
    const file = new URL(name, FOLDER);
    const script = readFileSync(file, 'utf8');
    const played = await play(script, await serverUrl(name));
    if (RECORD) writeFileSync(file, played);
    else expect(played).toBe(script);
  });
}
