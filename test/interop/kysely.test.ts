import { Kysely, type Migration, Migrator, MysqlDialect, sql } from 'kysely';
import { jsonArrayFrom } from 'kysely/helpers/mysql';
import { createPool } from 'mysql2';
import { afterAll, expect, test } from 'vitest';
import { newTarget } from './target.ts';

const db = new Kysely({ dialect: new MysqlDialect({ pool: createPool({ ...(await newTarget()) }) }) });
afterAll(() => db.destroy());

const MIGRATIONS: Record<string, Migration> = {
  '1-create': {
    async up({ schema }) {
      await schema
        .createTable('author')
        .addColumn('id', 'integer', (column) => column.autoIncrement().primaryKey())
        .addColumn('email', 'varchar(100)', (column) => column.notNull().unique())
        .execute();
      await schema
        .createTable('post')
        .addColumn('id', 'integer', (column) => column.autoIncrement().primaryKey())
        .addColumn('author_id', 'integer', (column) => column.notNull())
        .addColumn('title', 'text')
        .addForeignKeyConstraint('post_author', ['author_id'], 'author', ['id'])
        .execute();
    },
  },
  '2-widen': {
    up: ({ schema }) =>
      schema
        .alterTable('author')
        .addColumn('profile', 'json')
        .addColumn('visits', 'integer', (column) => column.notNull().defaultTo(0))
        .execute(),
  },
};

test('migrates, and finds the schema that it made', async () => {
  const migrator = new Migrator({ db, provider: { getMigrations: async () => MIGRATIONS } });
  expect(await migrator.migrateToLatest()).toMatchObject({ results: [{ status: 'Success' }, { status: 'Success' }] });
  expect(await migrator.migrateToLatest()).toEqual({ results: [] });
  const [author, post] = await db.introspection.getTables();
  expect(post).toMatchObject({ name: 'post', isView: false });
  expect(author.columns).toMatchObject([
    { name: 'id', dataType: 'int', isAutoIncrementing: true, isNullable: false },
    { name: 'email', dataType: 'varchar', hasDefaultValue: false },
    { name: 'profile', dataType: 'json', isNullable: true },
    { name: 'visits', dataType: 'int', hasDefaultValue: true },
  ]);
});

test('relations and paging', async () => {
  const { insertId } = await db
    .insertInto('author')
    .values({ email: 'a@example.com', profile: '{"city": "Oslo"}' })
    .executeTakeFirst();
  await db
    .insertInto('post')
    .values(['one', 'two', 'three'].map((title) => ({ author_id: insertId, title })))
    .execute();
  const withPosts = db
    .selectFrom('author')
    .select((eb) => [
      'email',
      jsonArrayFrom(
        eb
          .selectFrom('post')
          .select(['post.title'])
          .whereRef('author_id', '=', 'author.id')
          .orderBy('post.id')
          .limit(2)
          .offset(1),
      ).as('posts'),
    ]);
  expect(await withPosts.execute()).toEqual([
    { email: 'a@example.com', posts: [{ title: 'two' }, { title: 'three' }] },
  ]);
});

test('JSON', async () => {
  const city = db.selectFrom('author').select((eb) => eb.ref('profile', '->>$').key('city').as('city'));
  expect(await city.execute()).toEqual([{ city: 'Oslo' }]);
});

test('upserts', async () => {
  const upsert = db
    .insertInto('author')
    .values({ email: 'a@example.com' })
    .onDuplicateKeyUpdate({ visits: sql`visits + 1` });
  expect((await upsert.executeTakeFirst()).numInsertedOrUpdatedRows).toBe(2n);
  expect(await db.updateTable('author').set({ visits: 1 }).executeTakeFirst()).toMatchObject({
    numUpdatedRows: 1n,
    numChangedRows: 0n,
  });
});

test('nested transactions and a unique violation', async () => {
  const outer = await db.startTransaction().setIsolationLevel('serializable').execute();
  await outer.insertInto('author').values({ email: 'kept@example.com' }).execute();
  const inner = await outer.savepoint('nested').execute();
  await inner.insertInto('author').values({ email: 'undone@example.com' }).execute();
  await expect(inner.insertInto('author').values({ email: 'a@example.com' }).execute()).rejects.toMatchObject({
    code: 'ER_DUP_ENTRY',
  });
  await inner.rollbackToSavepoint('nested').execute();
  await outer.commit().execute();
  expect(await db.selectFrom('author').select('email').orderBy('id').execute()).toEqual([
    { email: 'a@example.com' },
    { email: 'kept@example.com' },
  ]);
});
