/** Prisma Client alone. Migrate and introspection run in an engine that is a separate download. */
import { readFileSync } from 'node:fs';
import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { afterAll, expect, test } from 'vitest';
import { newTarget, runClient } from './target.ts';

const target = await newTarget();
// Generating a client does not use that engine, but fetches it unless told where it is.
const OFFLINE = { PRISMA_SCHEMA_ENGINE_BINARY: '/bin/false', CHECKPOINT_DISABLE: '1' };
await runClient(target, 'node_modules/.bin/prisma', ['generate', '--schema=prisma/schema.prisma'], OFFLINE);
const { PrismaClient } = await import(new URL('generated/prisma/client.ts', import.meta.url).pathname);
const db = new PrismaClient({ adapter: new PrismaMariaDb({ ...target, connectTimeout: 9000 }) });
afterAll(() => db.$disconnect());

test('applies a migration', async () => {
  const migration = readFileSync(new URL('prisma/migration.sql', import.meta.url), 'utf8');
  for (const statement of migration.split(';').slice(0, -1)) await db.$executeRawUnsafe(statement);
  expect(await db.author.count()).toBe(0);
});

test('relations and paging', async () => {
  const posts = { create: ['one', 'two', 'three'].map((title) => ({ title, price: '1.5' })) };
  const created = await db.author.create({
    data: { email: 'a@example.com', profile: { city: 'Oslo', tags: ['x'] }, posts },
  });
  expect(created).toMatchObject({ id: 1, active: true, created: expect.any(Date) });
  const found = await db.author.findMany({
    where: { posts: { some: { title: { in: ['two', 'ten'] } } } },
    include: { posts: { orderBy: { title: 'asc' }, skip: 1, take: 1 }, _count: true },
  });
  expect(found).toMatchObject([{ posts: [{ title: 'three' }], _count: { posts: 3 } }]);
  expect(await db.post.findMany({ cursor: { id: 2 }, take: 5, orderBy: { title: 'desc' } })).toHaveLength(3);
  expect(String((await db.post.aggregate({ _sum: { price: true } }))._sum.price)).toBe('4.5');
});

test('JSON', async () => {
  expect(await db.author.count({ where: { profile: { path: '$.city', equals: 'Oslo' } } })).toBe(1);
  expect(await db.author.count({ where: { profile: { path: '$.tags', array_contains: 'y' } } })).toBe(0);
});

test('upserts', async () => {
  const email = 'a@example.com';
  expect(await db.author.upsert({ where: { email }, create: { email }, update: { active: false } })).toMatchObject({
    id: 1,
    active: false,
  });
  expect(await db.author.createMany({ data: [{ email }], skipDuplicates: true })).toEqual({ count: 0 });
});

test('nested transactions and a unique violation', async () => {
  await db.$transaction(async (outer: typeof db) => {
    await outer.author.create({ data: { email: 'kept@example.com' } });
    const inner = outer.$transaction(async (nested: typeof db) => {
      await nested.author.create({ data: { email: 'undone@example.com' } });
      await nested.author.create({ data: { email: 'a@example.com' } });
    });
    await expect(inner).rejects.toMatchObject({ code: 'P2002' });
  });
  expect(await db.author.count()).toBe(2);
});
