import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Command } from '../../protocol/constants.ts';
import { Turns } from '../../server/connection/turns.ts';
import { connect, errnoIn, startServer, Wire } from './harness.ts';

let now = 0;
beforeEach(() => {
  now = 1000;
});
afterEach(() => vi.restoreAllMocks());

function clientsOf(turns, events, millisecondsEach = 0) {
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  return ['a', 'b', 'c'].map((name) => {
    const client = {
      arrive: () => turns.putsOff(client) || client.takeTurn(),
      takeTurn() {
        events.push(`run ${name}`);
        now += millisecondsEach;
        if (!turns.holds(client)) client.flush();
      },
      flush: () => events.push(`send ${name}`),
    };
    return client;
  });
}

test('a lone client is served at once, and many in phases', async () => {
  const events = [];
  const clients = clientsOf(new Turns({ idle_poll_microseconds: 0 }), events);
  clients[0].arrive();
  expect(events.splice(0)).toEqual(['run a', 'send a']);
  clients[1].arrive();
  await nextTurn();
  events.length = 0;
  for (const client of clients) client.arrive();
  expect(events).toEqual([]);
  await nextTurn();
  expect(events).toEqual(['run a', 'run b', 'run c', 'send a', 'send b', 'send c']);
});

test('a reply is not held behind slow commands', async () => {
  const events = [];
  for (const client of clientsOf(new Turns({ idle_poll_microseconds: 0 }), events, 2)) client.arrive();
  await nextTurn();
  expect(events).toEqual(['run a', 'send a', 'run b', 'send b', 'run c', 'send c']);
});

test('clients that send at once each get their own answers, the last before a goodbye too', async () => {
  const server = await startServer();
  const wires = await Promise.all(Array.from({ length: 8 }, () => Wire.logIn(server)));
  const db = await connect(server);
  await db.query('CREATE TABLE t (id INT PRIMARY KEY)');
  for (const [at, wire] of wires.entries()) {
    wire.socket.cork();
    wire.send(0, Command.QUERY, `SELECT missing${at}`);
    wire.send(0, Command.QUERY, `INSERT INTO t VALUES (${at})`);
    wire.send(0, Command.QUERY, `SELECT absent${at}`);
    wire.send(0, Command.QUIT);
    wire.socket.uncork();
  }
  for (const [at, wire] of wires.entries()) {
    expect(String(await wire.read())).toContain(`missing${at}`);
    expect(errnoIn(await wire.read())).toBe(0);
    expect(String(await wire.read())).toContain(`absent${at}`);
  }
  expect(await db.value('SELECT COUNT(*) FROM t')).toBe(8);
});
