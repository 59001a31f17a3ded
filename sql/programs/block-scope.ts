/** What is declared at one place in a stored program's text. */
import * as errors from '../../core/errors/programs.ts';
import type { Task } from '../../core/fiber.ts';
import type { ColumnReference } from '../parser/ast/expression.ts';
import type * as ast from '../parser/ast/program.ts';
import type { Condition } from '../session/diagnostics.ts';
import type { Cursor } from './cursor.ts';
import type { Variable, Variables } from './variable.ts';

/** Something that can be left, and if it is a loop, iterated. */
export interface Label {
  readonly name: string | null;
  readonly isLoop: boolean;
}

/** How a statement ended, other than by going on to the next. */
export interface Jump {
  readonly kind: 'leave' | 'iterate';
  readonly label: Label;
}

export type Step = () => Task<Jump | null>;

export type KnownCondition = Exclude<ast.Condition, { kind: 'named' }>;

export interface Handler {
  readonly conditions: readonly KnownCondition[];
  readonly body: Step;
  /** For an EXIT handler, the leaving of its block. */
  readonly exit: Jump | null;
}

/** How closely a handler's condition fits: a number before a state before a class. 0 if it does not. */
function closeness(condition: KnownCondition, { level, error }: Condition): number {
  const stateClass = error.sqlState.slice(0, 2);
  switch (condition.kind) {
    case 'errno':
      return condition.errno === error.errno ? 3 : 0;
    case 'sqlstate':
      return condition.sqlState === error.sqlState ? 2 : 0;
    case 'not-found':
      return Number(stateClass === '02');
    case 'warning':
      return Number(stateClass === '01' || level === 'Warning');
    case 'exception':
      return Number(level === 'Error' && stateClass !== '01' && stateClass !== '02');
  }
}

export class BlockScope implements Variables {
  readonly variables = new Map<string, Variable>();
  readonly conditions = new Map<string, KnownCondition>();
  readonly cursors = new Map<string, Cursor>();
  readonly handlers: Handler[] = [];
  readonly label: Label | null;
  private readonly outer: BlockScope | null;
  /** A handler's body sees neither the labels nor the handlers of the block that declares it. */
  private readonly isHandlerBody: boolean;
  /** NEW and OLD, in a trigger. */
  private readonly rows: Variables | null;

  constructor(
    outer: BlockScope | null,
    options: { label?: Label; isHandlerBody?: boolean; rows?: Variables | null } = {},
  ) {
    this.outer = outer;
    this.label = options.label ?? null;
    this.isHandlerBody = options.isHandlerBody ?? false;
    this.rows = options.rows ?? outer?.rows ?? null;
  }

  /** What a DEFAULT sees: the variables before it, and none of the block's handlers. */
  asDeclaredSoFar(): BlockScope {
    const scope = new BlockScope(this.outer);
    for (const [name, variable] of this.variables) scope.variables.set(name, variable);
    return scope;
  }

  find(reference: Pick<ColumnReference, 'table' | 'name'>): Variable | undefined {
    if (reference.table !== null) return this.rows?.find(reference);
    return this.variables.get(reference.name.toLowerCase()) ?? this.outer?.find(reference);
  }

  findWritable(reference: Pick<ColumnReference, 'table' | 'name'>): Variable | undefined {
    return reference.table === null ? this.find(reference) : this.rows?.findWritable(reference);
  }

  cursor(name: string): Cursor {
    const cursor = this.cursors.get(name.toLowerCase()) ?? this.outer?.cursor(name);
    if (cursor === undefined) throw errors.undefinedCursor(name);
    return cursor;
  }

  condition(written: ast.Condition): KnownCondition {
    if (written.kind !== 'named') return written;
    const condition = this.conditions.get(written.name.toLowerCase()) ?? this.outer?.condition(written);
    if (condition === undefined) throw errors.undefinedCondition(written.name);
    return condition;
  }

  findLabel(name: string): Label | undefined {
    if (this.label?.name?.toLowerCase() === name.toLowerCase()) return this.label;
    return this.isHandlerBody ? undefined : this.outer?.findLabel(name);
  }

  /** The closest fit in the innermost block that has any. */
  handlerFor(raised: Condition): Handler | undefined {
    let best: Handler | undefined;
    let bestFit = 0;
    for (const handler of this.handlers) {
      const fit = Math.max(...handler.conditions.map((condition) => closeness(condition, raised)));
      if (fit > bestFit) [best, bestFit] = [handler, fit];
    }
    return best ?? (this.isHandlerBody ? this.outer?.outer : this.outer)?.handlerFor(raised);
  }
}
