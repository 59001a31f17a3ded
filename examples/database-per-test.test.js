// A fresh database for each test: migrate once, then fork. Run it with `node --test examples/database-per-test.test.js`.
import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, test } from 'node:test';
import { start } from 'infimum';
import mysql from 'mysql2/promise';

let template;
let database;
let connection;

before(async () => {
  template = await start();
  const migration = await mysql.createConnection(template.url);
  await migration.query('CREATE TABLE account (name VARCHAR(20) PRIMARY KEY, balance INT CHECK (balance >= 0))');
  await migration.query("INSERT INTO account VALUES ('ann', 100), ('bob', 50)");
  await migration.end();
});

beforeEach(async () => {
  database = await template.fork();
  connection = await mysql.createConnection(database.url);
});

afterEach(async () => {
  await connection.end();
  await database.close();
});

after(() => template.close());

test('an account can be closed', async () => {
  const [result] = await connection.query("DELETE FROM account WHERE name = 'bob'");
  assert.equal(result.affectedRows, 1);
});

test('an account cannot be overdrawn', async () => {
  // Bob is back, since this test has a copy of its own.
  await assert.rejects(connection.query("UPDATE account SET balance = balance - 60 WHERE name = 'bob'"), {
    errno: 3819,
  });
});
