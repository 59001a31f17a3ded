import { readFileSync, rmSync } from 'node:fs';
import { asc, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/mysql2';
import { afterAll, expect, test } from 'vitest';
import * as schema from './drizzle/schema.ts';
import { newTarget, runClient, urlOf } from './target.ts';

const { authors, posts } = schema;
const target = await newTarget();
const db = drizzle(urlOf(target), { schema, mode: 'default' });
afterAll(() => db.$client.end());

const kit = (...args: string[]) =>
  runClient(target, 'node_modules/.bin/drizzle-kit', [...args, '--dialect=mysql', `--url=${urlOf(target)}`]);

test('pushes a schema and a change to it, and finds no drift', async () => {
  expect(await kit('push', '--schema=drizzle/first-schema.ts')).toContain('Changes applied');
  expect(await kit('push', '--schema=drizzle/schema.ts')).toContain('Changes applied');
  expect(await kit('push', '--schema=drizzle/schema.ts', '--verbose')).toContain('No changes detected');
});

test('pulls the schema back', async () => {
  rmSync(new URL('generated/drizzle', import.meta.url), { recursive: true, force: true });
  await kit('pull', '--out=generated/drizzle');
  const pulled = readFileSync(new URL('generated/drizzle/schema.ts', import.meta.url), 'utf8');
  expect(pulled).toContain("role: mysqlEnum(['reader','writer']).default('reader').notNull()");
  expect(pulled).toContain('.references(() => authors.id, { onDelete: "cascade" }');
  expect(pulled).toContain('index("by_title").on(table.title)');
  expect(pulled).toContain('unique("authors_email_unique").on(table.email)');
});

test('relations and paging', async () => {
  const [{ id }] = await db
    .insert(authors)
    .values({ email: 'a@example.com', profile: { city: 'Oslo' } })
    .$returningId();
  await db.insert(posts).values(['one', 'two', 'three'].map((title) => ({ authorId: id, title })));
  const found = await db.query.authors.findMany({
    with: {
      posts: { orderBy: [asc(posts.title)], limit: 2, offset: 1, with: { author: { columns: { email: true } } } },
    },
  });
  expect(found).toMatchObject([
    { created: expect.any(Date), posts: [{ title: 'three', author: { email: 'a@example.com' } }, { title: 'two' }] },
  ]);
});

test('JSON', async () => {
  const found = db
    .select({ profile: authors.profile })
    .from(authors)
    .where(sql`${authors.profile}->>'$.city' = ${'Oslo'}`);
  expect(await found).toEqual([{ profile: { city: 'Oslo' } }]);
});

test('upserts', async () => {
  await db
    .insert(authors)
    .values({ email: 'a@example.com' })
    .onDuplicateKeyUpdate({ set: { role: 'writer' } });
  expect(await db.select({ role: authors.role }).from(authors)).toEqual([{ role: 'writer' }]);
});

test('nested transactions and a unique violation', async () => {
  await db.transaction(async (outer) => {
    await outer.insert(authors).values({ email: 'kept@example.com' });
    const inner = outer.transaction(async (nested) => {
      await nested.insert(authors).values({ email: 'undone@example.com' });
      await nested.insert(authors).values({ email: 'a@example.com' });
    });
    await expect(inner).rejects.toMatchObject({ cause: { code: 'ER_DUP_ENTRY' } });
  });
  expect(await db.$count(authors)).toBe(2);
});
