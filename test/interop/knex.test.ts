import knex, { type Knex } from 'knex';
import { afterAll, expect, test } from 'vitest';
import { newTarget } from './target.ts';

const db = knex({ client: 'mysql2', connection: { ...(await newTarget()) } });
afterAll(() => db.destroy());

const MIGRATIONS: Record<string, Knex.Migration> = {
  create: {
    up: ({ schema }) =>
      schema
        .createTable('author', (table) => {
          table.increments();
          table.string('email', 100).notNullable().unique();
          table.string('nick', 30).defaultTo('none').comment('What friends say');
          table.timestamps(true, true);
        })
        .createTable('post', (table) => {
          table.increments();
          table.integer('author_id').unsigned().notNullable().references('author.id').onDelete('CASCADE');
          table.string('title').notNullable();
        }),
    down: ({ schema }) => schema.dropTable('post').dropTable('author'),
  },
  widen: {
    up: ({ schema }) =>
      schema
        .alterTable('author', (table) => {
          table.renameColumn('nick', 'name');
          table.json('profile');
        })
        .alterTable('post', (table) => table.string('title', 300).notNullable().alter()),
    down: ({ schema }) => schema.alterTable('author', (table) => table.dropColumn('profile')),
  },
};

const migrationSource = {
  getMigrations: async () => Object.keys(MIGRATIONS),
  getMigrationName: (name: string) => name,
  getMigration: async (name: string) => MIGRATIONS[name],
};

test('migrates, and finds the schema that it made', async () => {
  expect(await db.migrate.latest({ migrationSource })).toEqual([1, ['create', 'widen']]);
  expect(await db.migrate.latest({ migrationSource })).toEqual([1, []]);
  expect(await db.schema.hasColumn('author', 'nick')).toBe(false);
  expect(await db('author').columnInfo()).toMatchObject({
    id: { type: 'int', nullable: false },
    name: { type: 'varchar', maxLength: 30, nullable: true, defaultValue: 'none' },
    profile: { type: 'json' },
    created_at: { type: 'timestamp', defaultValue: 'CURRENT_TIMESTAMP' },
  });
  expect(await db('post').columnInfo('title')).toMatchObject({ maxLength: 300 });
});

test('relations and paging', async () => {
  const [id] = await db('author').insert({ email: 'a@example.com', profile: JSON.stringify({ city: 'Oslo' }) });
  await db('post').insert(['one', 'two', 'three'].map((title) => ({ author_id: id, title })));
  const page = db('post').join('author', 'author.id', 'author_id').select('title', 'email').orderBy('post.id');
  expect(await page.limit(1).offset(1)).toEqual([{ title: 'two', email: 'a@example.com' }]);
  expect(await db('post').count({ n: '*' }).groupBy('author_id')).toEqual([{ n: 3 }]);
});

test('JSON', async () => {
  expect(
    await db('author').jsonExtract('profile', '$.city', 'city').whereJsonPath('profile', '$.city', '=', 'Oslo'),
  ).toEqual([{ city: 'Oslo' }]);
});

test('upserts', async () => {
  await db('author').insert({ email: 'a@example.com', name: 'Ann' }).onConflict('email').merge(['name']);
  await db('author').insert({ email: 'a@example.com', name: 'Lost' }).onConflict('email').ignore();
  expect(await db('author').pluck('name')).toEqual(['Ann']);
});

test('nested transactions and a unique violation', async () => {
  await db.transaction(async (outer) => {
    await outer('author').insert({ email: 'kept@example.com' });
    const inner = outer.transaction(async (nested) => {
      await nested('author').insert({ email: 'undone@example.com' });
      await nested('author').insert({ email: 'a@example.com' });
    });
    await expect(inner).rejects.toMatchObject({ code: 'ER_DUP_ENTRY' });
  });
  expect(await db('author').orderBy('id').pluck('email')).toEqual(['a@example.com', 'kept@example.com']);
});

test('rolls its migrations back', async () => {
  await db.migrate.rollback({ migrationSource }, true);
  expect(await db.schema.hasTable('author')).toBe(false);
});
