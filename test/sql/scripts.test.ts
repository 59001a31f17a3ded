// Runs the scripts in scripts/ over the wire. README.md describes their format.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { connect, openDatabase } from '../support/database.ts';
import { play } from '../support/script.ts';

const FOLDER = new URL('./scripts/', import.meta.url);
const { RECORD, SCRIPT_SERVER } = process.env;

async function serverUrl(name) {
  if (!SCRIPT_SERVER) return (await openDatabase({ time_zone: '+00:00' })).server.url;
  const database = `script_${name.replace(/\W/g, '_')}`;
  const db = await connect(SCRIPT_SERVER, { charset: 'utf8mb4_general_ci' });
  await db.query(`DROP DATABASE IF EXISTS ${database}`);
  await db.query(`CREATE DATABASE ${database}`);
  await db.end();
  return `${SCRIPT_SERVER}/${database}`;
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
