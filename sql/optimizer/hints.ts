/** Comment hints. One may name another block, so they are gathered from each block as planning reaches it. */
import { type MysqlError, notSupported } from '../../core/errors/mysql-error.ts';
import { hintSyntaxError, unresolvedHintName } from '../../core/errors/optimizer.ts';
import type { Hint } from '../parser/ast/query.ts';
import type { QueryBlock, Source } from '../resolver/query.ts';
import { sourcesOf } from '../resolver/walk.ts';
import type { Session } from '../session/session.ts';

/** Hints that ask for a strategy that does not exist here. The other NO_ forms always hold. */
const UNAVAILABLE = new Set([
  'bka',
  'mrr',
  'skip_scan',
  'resource_group',
  'merge',
  'no_merge',
  'derived_condition_pushdown',
]);

/** Hints whose arguments are indexes. */
const NAMES_INDEXES = /^(no_)?((join_|group_|order_)?index|index_merge|icp|range_optimization)$/;

const sameName = (left: string, right: string): boolean => left.toLowerCase() === right.toLowerCase();

function isNamed(block: QueryBlock, name: string): boolean {
  return (
    sameName(name, `select#${block.id}`) ||
    block.hints.some((hint) => hint.name === 'qb_name' && sameName(hint.args[0] ?? '', name))
  );
}

export class Hints {
  /** Whether one earned a warning, which each execution must repeat. */
  warned = false;
  private readonly session: Session;
  private readonly written = new Map<Hint, QueryBlock>();

  constructor(session: Session) {
    this.session = session;
  }

  adopt(block: QueryBlock): void {
    for (const hint of block.hints) {
      if (this.written.has(hint)) continue;
      this.written.set(hint, block);
      this.check(hint, block);
    }
  }

  /** The hint of that name for a whole block. */
  ofBlock(name: string, block: QueryBlock): Hint | undefined {
    for (const [hint, home] of this.written) {
      if (hint.name === name && this.addresses(hint.block, home, block)) return hint;
    }
    return undefined;
  }

  /** The hints of that name which list the table, or list none and so cover its block. */
  ofTable(name: string, block: QueryBlock, source: Source): Hint[] {
    const found: Hint[] = [];
    for (const [hint, home] of this.written) {
      if (hint.name !== name) continue;
      const applies =
        hint.tables.length === 0
          ? this.addresses(hint.block, home, block)
          : hint.tables.some(
              (table) => table.name === source.alias && this.addresses(table.block ?? hint.block, home, block),
            );
      if (applies) found.push(hint);
    }
    return found;
  }

  /** Whether a hint of that name lists the table's index, or lists none and so covers them all. */
  coversIndex(name: string, block: QueryBlock, source: Source, index: string): boolean {
    if (this.written.size === 0) return false;
    return this.ofTable(name, block, source).some(
      ({ args }) => args.length === 0 || args.some((each) => sameName(each, index)),
    );
  }

  /** True for NAME, false for NO_NAME, and undefined for neither. */
  verdict(name: string, block: QueryBlock, source: Source): boolean | undefined {
    if (this.written.size === 0) return undefined;
    if (this.ofTable(`no_${name}`, block, source).length > 0) return false;
    return this.ofTable(name, block, source).length > 0 ? true : undefined;
  }

  private addresses(target: string | null, home: QueryBlock, block: QueryBlock): boolean {
    return target === null ? home.id === block.id : isNamed(block, target);
  }

  private check(hint: Hint, block: QueryBlock): void {
    const warn = (warning: MysqlError): void => {
      this.warned = true;
      this.session.warnOnly(warning);
    };
    if (hint.name === 'invalid') warn(hintSyntaxError(hint.args[0]));
    if (UNAVAILABLE.has(hint.name)) warn(notSupported(`the ${hint.name.toUpperCase()} hint`));
    if (hint.block !== null || UNAVAILABLE.has(hint.name)) return;
    const sources = sourcesOf(block.from);
    for (const table of hint.tables) {
      if (table.block !== null) continue;
      const path = `\`${table.name}\`@\`select#${block.id}\``;
      const source = sources.find(({ alias }) => alias === table.name);
      if (source === undefined) warn(unresolvedHintName(path, hint.name));
      if (source?.kind !== 'table' || !NAMES_INDEXES.test(hint.name)) continue;
      for (const name of hint.args) {
        if (!source.table.indexes.some((index) => sameName(index.name, name))) {
          warn(unresolvedHintName(`${path} \`${name}\``, hint.name));
        }
      }
    }
  }
}
