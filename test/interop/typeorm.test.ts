import { DataSource, EntitySchema, TableColumn } from 'typeorm';
import { afterAll, expect, test } from 'vitest';
import { newTarget, urlOf } from './target.ts';

const id = { type: 'int', primary: true, generated: true } as const;
const Author = new EntitySchema({
  name: 'author',
  columns: {
    id,
    email: { type: 'varchar', length: 100, unique: true },
    role: { type: 'enum', enum: ['reader', 'writer'], default: 'reader' },
    active: { type: 'boolean', default: true },
    profile: { type: 'json', nullable: true, comment: 'Free form' },
    created: { type: 'datetime', createDate: true },
    updated: { type: 'datetime', updateDate: true },
  },
  relations: { posts: { type: 'one-to-many', target: 'post', inverseSide: 'author', cascade: true } },
});
const Post = new EntitySchema({
  name: 'post',
  columns: {
    id,
    title: { type: 'varchar' },
    body: { type: 'text', nullable: true },
    price: { type: 'decimal', precision: 8, scale: 2, default: '0.00' },
    views: { type: 'bigint', unsigned: true, default: 0 },
  },
  indices: [{ columns: ['title', 'price'] }],
  relations: {
    author: { type: 'many-to-one', target: 'author', onDelete: 'CASCADE' },
    tags: { type: 'many-to-many', target: 'tag', joinTable: true, cascade: true },
  },
});
const Tag = new EntitySchema({ name: 'tag', columns: { id, name: { type: 'varchar' } } });

const db = await new DataSource({
  type: 'mysql',
  url: urlOf(await newTarget()),
  entities: [Author, Post, Tag],
}).initialize();
afterAll(() => db.destroy());
const authors = db.getRepository(Author);
const drift = async () => (await db.driver.createSchemaBuilder().log()).upQueries.map(({ query }) => query);

test('creates and migrates a schema, and finds no drift', async () => {
  await db.synchronize();
  expect(await drift()).toEqual([]);
  const runner = db.createQueryRunner();
  await runner.addColumn('post', new TableColumn({ name: 'stray', type: 'int', isNullable: true }));
  await runner.renameColumn('author', 'role', 'part');
  await runner.release();
  expect(await drift()).toContain('ALTER TABLE `post` DROP COLUMN `stray`');
  await db.synchronize();
  expect(await drift()).toEqual([]);
});

test('relations and paging', async () => {
  const posts = ['one', 'two', 'three'].map((title) => ({ title, tags: [{ name: `#${title}` }] }));
  const saved = await authors.save({ email: 'a@example.com', profile: { city: 'Oslo' }, posts });
  expect(saved).toMatchObject({ id: 1, active: true, role: 'reader', created: expect.any(Date) });
  const page = { relations: { author: true, tags: true }, order: { title: 'ASC' }, skip: 2, take: 1 } as const;
  expect(await db.getRepository(Post).findAndCount(page)).toMatchObject([
    [{ title: 'two', price: '0.00', views: '0', author: { email: 'a@example.com' }, tags: [{ name: '#two' }] }],
    3,
  ]);
});

test('JSON', async () => {
  const found = authors.createQueryBuilder('a').where("a.profile ->> '$.city' = :city", { city: 'Oslo' });
  expect((await found.getOneOrFail()).profile).toEqual({ city: 'Oslo' });
});

test('upserts', async () => {
  await authors.upsert({ email: 'a@example.com', role: 'writer' }, ['email']);
  expect(await authors.find()).toMatchObject([{ id: 1, role: 'writer' }]);
});

test('nested transactions and a unique violation', async () => {
  await db.transaction('READ COMMITTED', async (outer) => {
    await outer.insert(Author, { email: 'kept@example.com' });
    const inner = outer.transaction(async (nested) => {
      await nested.insert(Author, { email: 'undone@example.com' });
      await nested.insert(Author, { email: 'a@example.com' });
    });
    await expect(inner).rejects.toMatchObject({ code: 'ER_DUP_ENTRY' });
  });
  expect((await authors.find({ order: { id: 'ASC' } })).map(({ email }) => email)).toEqual([
    'a@example.com',
    'kept@example.com',
  ]);
});
