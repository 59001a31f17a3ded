/** Rules for names. Those of databases and tables match exactly; those inside a table ignore case. */
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { identifierTooLong, wrongDatabaseName, wrongTableName } from '../../../core/errors/schema.ts';
import { characterLength, leftCharacters } from '../../../core/text/characters.ts';
import type { TableName } from '../../parser/ast/query.ts';
import type { Session } from '../../session/session.ts';

export const MAX_NAME_LENGTH = 64;

export const sameName = (left: string, right: string): boolean => left.toLowerCase() === right.toLowerCase();

export const findNamed = <T extends { readonly name: string | null }>(
  items: readonly T[],
  name: string,
): T | undefined => items.find((item) => item.name !== null && sameName(item.name, name));

export const positionOf = (items: readonly { readonly name: string }[], name: string): number =>
  items.findIndex((item) => sameName(item.name, name));

/** The first name that is there twice. */
export function repeatedName(names: Iterable<string>): string | undefined {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name.toLowerCase())) return name;
    seen.add(name.toLowerCase());
  }
  return undefined;
}

const isMalformed = (name: string): boolean => name === '' || name.endsWith(' ') || name.includes('\0');

export const isValidName = (name: string): boolean => !isMalformed(name) && characterLength(name) <= MAX_NAME_LENGTH;

export function checkName(name: string, malformed: (name: string) => MysqlError): void {
  if (isMalformed(name)) throw malformed(name);
  if (!isValidName(name)) throw identifierTooLong(name);
}

export interface QualifiedName {
  readonly database: string;
  readonly name: string;
}

export function qualify(table: TableName, session: Session): QualifiedName {
  const database = session.databaseOf(table);
  checkName(database, wrongDatabaseName);
  checkName(table.name, wrongTableName);
  return { database, name: table.name };
}

export const sameTable = (left: QualifiedName, right: QualifiedName): boolean =>
  left.database === right.database && left.name === right.name;

/** A comment that is too long is an error in strict mode, and is otherwise cut. */
export function fitComment(
  comment: string,
  limit: number,
  error: (limit: number) => MysqlError,
  session: Session,
): string {
  if (characterLength(comment) <= limit) return comment;
  if (session.sqlMode.strict) throw error(limit);
  session.warnOnly(error(limit));
  return leftCharacters(comment, limit);
}
