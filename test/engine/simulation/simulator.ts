/**
 * One seed is one life of a server: several connections work until the power fails at a random I/O, the engine recovers
 * (and may lose power again while it does), and everything that it holds is compared with the model. Then again.
 */
import assert from 'node:assert/strict';
import { isDiskFull, readWholeFile } from '../../../engine/disk/disk.ts';
import { FaultyDisk } from '../../../engine/disk.ts';
import type { EngineSettings } from '../../../engine/runtime/settings.ts';
import { SimulatedClock, seededRandom } from '../../support/simulation.ts';
import { finish, TestEngine } from '../engine-fixture.ts';
import { describeTable, lineageOf, Model } from './model.ts';
import { committedNumbers, compareRows, JOURNAL, Workload } from './workload.ts';

/** The number of working periods, each ended by a power loss, in one life. */
const ROUNDS = Number(process.env.ROUNDS ?? 3);
const CONNECTIONS = 4;
const TRANSACTIONS = 25;

/** Everything is small, so that pages are evicted, the log wraps, the binlog rotates and undo is truncated. */
const SETTINGS: Partial<EngineSettings> = {
  innodb_buffer_pool_size: 3 << 20,
  innodb_log_file_size: 1 << 20,
  innodb_max_undo_log_size: 1 << 19,
  innodb_sort_buffer_size: 4096,
  max_binlog_size: 1 << 20,
};

export interface Sabotage {
  readonly settings?: Partial<EngineSettings>;
  readonly ignoresSync?: (path: string) => boolean;
}

export async function simulate(seed: number, sabotage: Sabotage = {}): Promise<void> {
  const random = seededRandom(seed);
  const clock = new SimulatedClock();
  const model = new Model();
  const settings = { ...SETTINGS, binlog_in_redo: seed % 2 === 1, ...sabotage.settings };
  let disk = new FaultyDisk(random, clock);
  const open = (): Promise<TestEngine> => {
    disk.ignoresSync = sabotage.ignoresSync ?? null;
    return TestEngine.open(settings, clock, disk);
  };
  const unlessPowerFailed = (error: unknown): undefined => {
    if (!disk.powerLost) throw error;
  };
  /** A start that may itself be cut short, as often as chance has it. */
  const restart = async (): Promise<TestEngine> => {
    while (random() < 0.4) {
      disk.operationsLeft = 1 + Math.floor(random() * 60);
      const world = await open().catch(unlessPowerFailed);
      clock.advance(10);
      disk = await cutPower(disk, world);
    }
    return open();
  };

  let world = await restart();
  await world.create(JOURNAL);
  for (let round = 0; round < ROUNDS; round++) {
    disk.operationsLeft = 1 + Math.floor(random() * 1200);
    const running = world;
    // A disk that fills fails statements, and may stop the engine. The power then goes too.
    const fills = random() < 0.25;
    if (fills) disk.freeBytes = random() * 3e6;
    const isOver = (): boolean => disk.powerLost || (fills && running.failures.length > 0);
    const unlessOver = (error: unknown): void => {
      if (!isOver() && !(fills && isDiskFull(error))) throw error;
    };
    const workloads = Array.from({ length: CONNECTIONS }, () => new Workload(running, model, random).run(TRANSACTIONS));
    const outcomes = workloads.map((workload) => workload.catch(unlessOver));
    // Connections that wait for I/O or for each other when the power fails are never heard of again.
    const powerFailure = new Promise<void>((resolve) => {
      const watch = (): void => void (running.disk === disk && !isOver() ? clock.after(1, watch) : resolve());
      watch();
    });
    await finish(clock, Promise.race([Promise.all(outcomes), powerFailure]));
    if (!isOver()) assert.deepEqual(world.failures, []);
    disk = await cutPower(disk, world);
    world = await restart();
    await audit(world, model);
  }
  await world.close();
  assert.deepEqual(world.failures, []);
}

async function cutPower(disk: FaultyDisk, world: TestEngine | undefined): Promise<FaultyDisk> {
  const next = disk.restart();
  world?.engine.context.storage.stop(new Error('The power is off'));
  return next;
}

async function audit(world: TestEngine, model: Model): Promise<void> {
  const { engine, disk } = world;
  const connection = world.connect();
  for (const xid of engine.prepared.list())
    await connection.run(engine.prepared.decide(connection.transaction, xid, 'commit'));
  const committed = await connection.run(committedNumbers(connection, world));
  for (const { name } of engine.dictionary.objects('journal')) committed.add(Number(name));

  const binlog = Buffer.concat((engine.binlog?.files ?? []).map((file) => readWholeFile(disk, file))).toString(
    'latin1',
  );
  const logged = new Set([...binlog.matchAll(/<<(\d+)>>/g)].map((match) => Number(match[1])));
  for (const attempt of model.attempts) {
    const { number, outcome } = attempt;
    const isThere = committed.has(number);
    if (outcome !== 'unknown') assert.equal(isThere, outcome !== 'rolled back', `transaction ${number} was ${outcome}`);
    if (isThere || !attempt.mayBeLoggedInVain)
      assert.equal(logged.has(number), isThere, `transaction ${number} in the binlog`);
    attempt.outcome = isThere ? 'committed' : 'rolled back';
  }

  const tables = engine.dictionary.tables('db').filter(({ definition }) => definition.name !== 'journal');
  const described = new Map(tables.map(({ definition }) => [definition.name, describeTable(definition)]));
  assert.deepEqual(described, model.tables(committed));
  const files = disk.list('db').map(({ name }) => name);
  const owners = engine.dictionary.tables('db').filter(({ definition }) => definition.options.length === 0);
  assert.deepEqual(files.sort(), owners.map(({ definition }) => `${definition.name}.ibd`).sort());
  for (const table of tables) {
    await connection.run(compareRows(connection, table, model.rows(lineageOf(table.definition), committed), false));
    assert.deepEqual(await connection.run(engine.checkTable(connection.transaction, table)), []);
  }
  await connection.commit();
  assert.deepEqual(world.failures, []);
}
