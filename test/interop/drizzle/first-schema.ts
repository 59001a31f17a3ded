import { int, mysqlTable, varchar } from 'drizzle-orm/mysql-core';

export const authors = mysqlTable('authors', {
  id: int().autoincrement().primaryKey(),
  email: varchar({ length: 80 }).notNull().unique(),
});
