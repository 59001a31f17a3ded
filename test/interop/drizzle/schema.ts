import { relations } from 'drizzle-orm';
import { decimal, index, int, json, mysqlEnum, mysqlTable, text, timestamp, varchar } from 'drizzle-orm/mysql-core';

export const authors = mysqlTable('authors', {
  id: int().autoincrement().primaryKey(),
  email: varchar({ length: 80 }).notNull().unique(),
  role: mysqlEnum(['reader', 'writer']).notNull().default('reader'),
  profile: json(),
  created: timestamp().notNull().defaultNow(),
});

export const posts = mysqlTable(
  'posts',
  {
    id: int().autoincrement().primaryKey(),
    authorId: int('author_id')
      .notNull()
      .references(() => authors.id, { onDelete: 'cascade' }),
    title: varchar({ length: 200 }).notNull(),
    body: text(),
    price: decimal({ precision: 8, scale: 2 }).default('0.00'),
  },
  (table) => [index('by_title').on(table.title)],
);

export const authorRelations = relations(authors, ({ many }) => ({ posts: many(posts) }));
export const postRelations = relations(posts, ({ one }) => ({
  author: one(authors, { fields: [posts.authorId], references: [authors.id] }),
}));
