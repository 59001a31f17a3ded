/** The words after which a statement spells out a password, or its hash. */
const PASSWORD_CLAUSE =
  /(?:\b|(?<=\d))(?:IDENTIFIED\s*(?:BY\b|WITH\b|(?=\/\*|\*\/|--|#))|SET\s+PASSWORD\b|(?:MASTER|SOURCE)_PASSWORD\b|PASSWORD\s*(?:=|FOR\b|(?=\/\*|\*\/|--|#)))/i;
/** `UPDATE users SET password = ...` is about the user's own data. */
const DATA_STATEMENT = /^\s*(?:SELECT|INSERT|UPDATE|DELETE|REPLACE)\b[^;]*$/i;

/** A statement's text as PROCESSLIST and the logs may show it. It needs no parsing, so it holds for bad syntax too. */
export function hidePasswords(text: string): string {
  const clause = PASSWORD_CLAUSE.exec(text);
  if (clause === null || DATA_STATEMENT.test(text)) return text;
  return `${text.slice(0, clause.index + clause[0].length).trimEnd()} <secret>`;
}
