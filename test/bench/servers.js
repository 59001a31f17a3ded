// Starts Infimum and whichever peers are installed, on loopback, all with the same flags and full durability.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import mysql from 'mysql2/promise';

const COMMON = [
  '--bind-address=127.0.0.1',
  '--log-bin=binlog',
  '--server-id=1',
  '--character-set-server=utf8mb4',
  '--collation-server=utf8mb4_general_ci',
  '--innodb-log-file-size=256M',
  '--innodb-flush-log-at-trx-commit=1',
  '--sync-binlog=1',
  '--max-connections=1100',
];
const PEER = ['--no-defaults', ...(process.getuid() === 0 ? ['--user=root'] : [])];
const LIKE_MYSQL_8 = [
  '--binlog-format=ROW',
  '--max-allowed-packet=64M',
  '--innodb-autoinc-lock-mode=2',
  '--performance-schema=OFF',
];

const MYSQLD = process.env.MYSQLD ?? 'mysqld';
/** A server that was only unpacked keeps its messages beside it. */
const messages = path.join(path.dirname(MYSQLD), 'share/mysql');
const MYSQL = [
  ...PEER,
  ...(fs.existsSync(messages) ? [`--basedir=${path.dirname(MYSQLD)}`, `--lc-messages-dir=${messages}`] : []),
];

export const versionOf = (program) => spawnSync(program, ['--version'], { encoding: 'utf8' }).stdout ?? '';
const quietly = (program, args) => execFileSync(program, args, { stdio: 'pipe' });

const KINDS = {
  Infimum: {
    installed: true,
    initialize() {},
    command: [process.execPath, fileURLToPath(new URL('../../dist/infimum.js', import.meta.url)), '--http-port=0'],
  },
  MySQL: {
    installed: /MySQL/.test(versionOf(MYSQLD)),
    initialize: (datadir) => quietly(MYSQLD, [...MYSQL, '--initialize-insecure', `--datadir=${datadir}`]),
    command: [
      MYSQLD,
      ...MYSQL,
      ...LIKE_MYSQL_8,
      '--secure-file-priv=NULL',
      '--skip-ssl',
      '--gtid-mode=ON',
      '--enforce-gtid-consistency=ON',
      '--log-slave-updates',
    ],
  },
  MariaDB: {
    installed: /MariaDB/.test(versionOf('mariadbd')),
    initialize: (datadir) =>
      quietly('mariadb-install-db', [
        ...PEER,
        `--datadir=${datadir}`,
        '--auth-root-authentication-method=normal',
        '--skip-test-db',
      ]),
    command: ['mariadbd', ...PEER, ...LIKE_MYSQL_8],
  },
};

const running = new Set();
process.on('exit', () => {
  for (const server of running) server.discard();
});
process.on('SIGINT', () => process.exit(130));

async function freePort() {
  const listener = net.createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address();
  await new Promise((resolve) => listener.close(resolve));
  return port;
}

class Server {
  constructor(name, port) {
    this.name = name;
    this.port = port;
    this.home = fs.mkdtempSync(path.join(tmpdir(), 'infimum-bench-'));
    this.datadir = path.join(this.home, 'data');
  }

  /** Returns once it answers, with `db` connected to the database `sbtest`. */
  async launch(poolSize = this.poolSize) {
    this.poolSize = poolSize;
    const [program, ...args] = KINDS[this.name].command;
    const own = [
      `--datadir=${this.datadir}`,
      `--port=${this.port}`,
      `--socket=${this.home}/socket`,
      `--innodb-buffer-pool-size=${poolSize}`,
    ];
    this.process = spawn(program, [...args, ...COMMON, ...own], { stdio: 'ignore' });
    for (this.db = null; this.db === null; await sleep(5)) {
      if (this.process.exitCode !== null) throw new Error(`${this.name} did not start`);
      this.db = await this.connect().catch(() => null);
    }
    await this.db.query('CREATE DATABASE IF NOT EXISTS sbtest');
    await this.db.query('USE sbtest');
  }

  async connect(database) {
    const db = await mysql.createConnection({
      host: '127.0.0.1',
      port: this.port,
      user: 'root',
      database,
      charset: 'utf8mb4_general_ci',
      rowsAsArray: true,
    });
    return db.on('error', () => {});
  }

  async stop(signal = 'SIGTERM') {
    this.process.kill(signal);
    await once(this.process, 'exit');
  }

  /** `field` is VmRSS for now, or VmHWM for the peak. Linux only. */
  memoryMiB(field) {
    const status = fs.readFileSync(`/proc/${this.process.pid}/status`, 'utf8');
    return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)[1]) / 1024;
  }

  discard() {
    this.process?.kill('SIGKILL');
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
    running.delete(this);
  }
}

export const INSTALLED = Object.keys(KINDS).filter((name) => KINDS[name].installed);

export async function startServer(name, poolSize = '1G') {
  const server = new Server(name, await freePort());
  running.add(server);
  const began = performance.now();
  KINDS[name].initialize(server.datadir);
  await server.launch(poolSize);
  server.firstStartMs = performance.now() - began;
  return server;
}

/** Gives `work` one server of each kind, and removes them afterwards. */
export async function withServers(work) {
  const servers = [];
  for (const name of INSTALLED) servers.push(await startServer(name));
  await work(servers);
  for (const server of servers) server.discard();
}
