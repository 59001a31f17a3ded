/**
 * Finds the compiled form of a text statement by its shape, which is its text without its numbers and strings.
 *
 * The resolver lifts some literals into parameters: those that are only compared or stored. The others may decide a
 * type, a name or a plan, so an entry is pinned to them, and serves only text in which they are the same.
 */

import type { Value } from '../../core/value.ts';
import type { Executable } from '../executor/executable.ts';
import type { Shape } from '../parser/shape.ts';
import { hasPlainType, type LiteralText, type PlainLiteral, plainValue, sessionText } from '../resolver/literals.ts';
import type { LiftedLiteral } from '../resolver/resolution.ts';
import type { Session } from '../session/session.ts';
import type { CompiledStatement } from './dispatcher.ts';
import { RecentMap } from './recent-map.ts';

const MAX_SHAPES = 128;
const MAX_ENTRIES_PER_SHAPE = 4;
const NO_ENTRIES: readonly Entry[] = [];

const spelling = (literal: PlainLiteral): string => (literal.kind === 'number' ? literal.text : literal.bytes);

class Entry {
  readonly compiled: CompiledStatement;
  /** Settings may change how text is parsed. */
  readonly settingsVersion: number;
  /** Those of the text that was parsed. */
  private readonly literals: readonly PlainLiteral[];
  /** For each literal, how it was lifted, or undefined if it is pinned. */
  private lifted: readonly (LiftedLiteral | undefined)[] = [];
  private liftedBy: Executable | null = null;
  /** This run's values of the lifted literals; empty for the run of the text that was parsed. */
  private readonly values: Value[] = [];

  constructor(compiled: CompiledStatement, literals: readonly PlainLiteral[], settingsVersion: number) {
    this.compiled = compiled;
    this.settingsVersion = settingsVersion;
    this.literals = literals;
    compiled.bindLiterals = (executable): void => this.bind(executable);
  }

  accepts(literals: readonly PlainLiteral[], text: LiteralText): boolean {
    for (let at = 0; at < literals.length; at++) {
      const lifted = this.lifted[at];
      if (lifted === undefined) {
        if (spelling(literals[at]) !== spelling(this.literals[at])) return false;
        continue;
      }
      const value = plainValue(literals[at], text);
      if (value === undefined || !hasPlainType(value, lifted.type)) return false;
      this.values[at] = value;
    }
    return true;
  }

  /** Lifting follows from the syntax alone, so resolving the statement again lifts the same literals. */
  private bind(executable: Executable): void {
    const { row, liftedLiterals } = executable.statement.resolution;
    if (executable !== this.liftedBy) {
      const byStart = new Map(liftedLiterals.map((literal) => [literal.start, literal]));
      this.lifted = this.literals.map(({ start }) => byStart.get(start));
      this.liftedBy = executable;
    }
    for (let at = 0; at < this.values.length; at++) {
      const lifted = this.lifted[at];
      if (lifted !== undefined) row[lifted.slot] = this.values[at];
    }
  }
}

/** One session's. */
export class PlanCache {
  private readonly session: Session;
  private readonly shapes = new RecentMap<readonly Entry[]>(MAX_SHAPES);
  private settingsVersion = -1;
  private text: LiteralText;

  constructor(session: Session) {
    this.session = session;
    this.text = sessionText(session);
  }

  find({ key, literals }: Shape): CompiledStatement | null {
    const version = this.session.planVersions.settings;
    if (this.settingsVersion !== version) {
      this.settingsVersion = version;
      this.text = sessionText(this.session);
    }
    for (const entry of this.shapes.get(key) ?? NO_ENTRIES) {
      if (entry.settingsVersion === version && entry.accepts(literals, this.text)) return entry.compiled;
    }
    return null;
  }

  clear(): void {
    this.shapes.clear();
  }

  /** After `find` has failed. */
  add({ key, literals }: Shape, compiled: CompiledStatement): void {
    const version = this.settingsVersion;
    const others = (this.shapes.get(key) ?? NO_ENTRIES).filter((entry) => entry.settingsVersion === version);
    this.shapes.set(key, [new Entry(compiled, literals, version), ...others.slice(0, MAX_ENTRIES_PER_SHAPE - 1)]);
  }
}
