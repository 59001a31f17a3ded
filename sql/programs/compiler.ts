/**
 * Compiles a stored program's body into closures, one for each statement. Labels, variables, cursors and handlers are
 * found here, once. Tables and columns are resolved when a statement first runs, and its plan is then kept.
 */
import { present } from '../../core/assert.ts';
import * as errors from '../../core/errors/programs.ts';
import { undeclaredVariable } from '../../core/errors/queries.ts';
import type { Task } from '../../core/fiber.ts';
import { UTF8MB4 } from '../../core/text/charsets.ts';
import type { Collation } from '../../core/text/collation.ts';
import { truthConverter } from '../../core/types/convert.ts';
import { sameType } from '../../core/types/types.ts';
import { call, column } from '../parser/ast/build.ts';
import type { Expression } from '../parser/ast/expression.ts';
import type * as ast from '../parser/ast/program.ts';
import type { SetAssignment } from '../parser/ast/session.ts';
import type { Statement } from '../parser/ast/statement.ts';
import type { Condition } from '../session/diagnostics.ts';
import type { ResultSink } from '../session/result.ts';
import type { Session, TypedValue } from '../session/session.ts';
import { columnTypeOf } from '../statements/ddl/column-type.ts';
import { StandaloneExpression } from '../statements/query/standalone-expression.ts';
import type { Activation } from './activation.ts';
import { BlockScope, type Handler, type Jump, type Label, type Step } from './block-scope.ts';
import { Cursor } from './cursor.ts';
import { checkStatement, type ProgramKind } from './restrictions.ts';
import { Variable } from './variable.ts';

/** Statements that make queries of their own, whose names must not be mistaken for variables. */
const SEES_NO_VARIABLES = /^(show|prepare$|execute$|.*-view$)/;
const DECLARATION_ORDER = { variables: 0, condition: 0, cursor: 1, handler: 2 };
const STEP_COST = 8;
/** No name in a program can be this one. */
const CASE_OPERAND = '';

/** A condition could not be evaluated, and a CONTINUE handler has dealt with that: its whole statement is passed over. */
const PASSED_OVER: Jump = { kind: 'leave', label: { name: null, isLoop: false } };

type BodyOf<Kind extends ast.BodyStatement['kind']> = ast.BodyStatement & { readonly kind: Kind };

export interface ProgramOptions {
  readonly kind: ProgramKind;
  /** Of the variables that name none. */
  readonly collation: Collation;
  /** Where a function's RETURN leaves its value. */
  readonly result: Variable | null;
}

export class ProgramCompiler {
  /** How RETURN ends the body. */
  readonly returning: Jump = { kind: 'leave', label: { name: null, isLoop: false } };
  hasReturn = false;
  private readonly session: Session;
  private readonly options: ProgramOptions;

  constructor(session: Session, options: ProgramOptions) {
    this.session = session;
    this.options = options;
  }

  compile(node: ast.BodyStatement, scope: BlockScope): Step {
    switch (node.kind) {
      case 'sql':
        return this.sql(node.statement, node.text, scope);
      case 'block':
        return this.block(node, scope);
      case 'if':
      case 'case':
        return this.branches(node, scope);
      case 'loop':
        return this.loop(node, scope);
      case 'leave':
      case 'iterate':
        return this.jump(node, scope);
      case 'return':
        return this.return(node.value, scope);
      case 'open':
      case 'close':
      case 'fetch':
        return this.cursorUse(node, scope);
    }
  }

  private get activation(): Activation {
    return present(this.session.program, 'the running program');
  }

  /** Runs a piece of work, and gives what it raises to the handler in sight. `whenHandled` follows an error's CONTINUE. */
  private guarded(scope: BlockScope, work: () => Task<unknown> | undefined, whenHandled: Jump | null = null): Step {
    const { session } = this;
    const compiler = this;
    return function* (): Task<Jump | null> {
      const { activation } = compiler;
      const { diagnostics, fiber } = session;
      if (fiber.tick(STEP_COST)) yield fiber.pause;
      const known = diagnostics.conditions.at(-1);
      let failure: Condition | null = null;
      try {
        activation.scope = scope;
        yield* work() ?? [];
      } catch (thrown) {
        failure = { level: 'Error', error: session.dispatcher.fail(thrown) };
      }
      if (failure === null && diagnostics.conditions.at(-1) === known) return null;
      for (const raised of failure === null ? diagnostics.conditions.toReversed() : [failure]) {
        const handler =
          raised.level !== 'Note' && activation.canHandle(raised.error) ? scope.handlerFor(raised) : undefined;
        if (handler !== undefined) return (yield* compiler.handle(handler, raised)) ?? (failure && whenHandled);
      }
      if (failure !== null) throw failure.error;
      return null;
    };
  }

  private *handle(handler: Handler, condition: Condition): Task<Jump | null> {
    const { activation } = this;
    const { diagnostics } = this.session;
    activation.closeResult();
    activation.handling.push({ condition, stacked: [...diagnostics.conditions] });
    try {
      const jump = yield* handler.body();
      if (diagnostics.conditions.some(({ error }) => error === condition.error)) diagnostics.clear();
      return jump ?? handler.exit;
    } finally {
      activation.handling.pop();
    }
  }

  private evaluation(
    node: Expression,
    scope: BlockScope,
    use: (value: TypedValue) => void,
    whenHandled: Jump | null = null,
  ): Step {
    const expression = new StandaloneExpression(node, this.session);
    function* evaluate(): Task<void> {
      use(yield* expression.evaluate());
    }
    return this.guarded(scope, () => this.activation.settle(evaluate()), whenHandled);
  }

  /** As in a data change, strict mode makes an error of any warning that the value gives. */
  private storing(
    node: Expression,
    scope: BlockScope,
    targets: readonly Variable[],
    whenHandled: Jump | null = null,
  ): Step {
    const { session } = this;
    const expression = new StandaloneExpression(node, session);
    function* store(): Task<void> {
      session.abortsOnWarning = session.sqlMode.strict;
      try {
        const value = yield* expression.evaluate();
        for (const target of targets) target.store(value);
      } finally {
        session.abortsOnWarning = false;
      }
    }
    return this.guarded(scope, () => this.activation.settle(store()), whenHandled);
  }

  /** Gives the condition's truth, or the jump of a handler. */
  private test(node: Expression, scope: BlockScope): () => Task<boolean | Jump> {
    let isTrue = false;
    const step = this.evaluation(
      node,
      scope,
      ({ type, value }) => {
        isTrue = value !== null && Boolean(truthConverter(type, this.session)(value));
      },
      PASSED_OVER,
    );
    return function* (): Task<boolean | Jump> {
      return (yield* step()) ?? isTrue;
    };
  }

  private sequence(steps: readonly Step[]): Step {
    return function* (): Task<Jump | null> {
      for (const step of steps) {
        const jump = yield* step();
        if (jump !== null && jump !== PASSED_OVER) return jump;
      }
      return null;
    };
  }

  private body(nodes: readonly ast.BodyStatement[], scope: BlockScope): Step {
    return this.sequence(nodes.map((node) => this.compile(node, scope)));
  }

  private runner(statement: Statement, text: string, scope: BlockScope): (sink?: ResultSink) => Task<void> {
    const compiled = this.session.dispatcher.compile(statement);
    const bytes = UTF8MB4.toBytes(text);
    const visible = SEES_NO_VARIABLES.test(statement.kind) ? null : scope;
    return (sink) => {
      this.activation.scope = visible;
      return this.activation.runStatement(compiled, bytes, sink);
    };
  }

  private sql(statement: Statement, text: string, scope: BlockScope): Step {
    if (statement.kind !== 'set') return this.statement(statement, text, scope);
    return this.sequence(statement.assignments.map((assignment) => this.assignment(assignment, text, scope)));
  }

  private statement(statement: Statement, text: string, scope: BlockScope): Step {
    checkStatement(statement, this.options.kind, scope, this.session);
    return this.guarded(scope, this.runner(statement, text, scope));
  }

  private assignment(assignment: SetAssignment, text: string, scope: BlockScope): Step {
    if (assignment.kind === 'system-variable' && assignment.bare) {
      const [name, table = null] = assignment.name.split('.').reverse();
      const variable = scope.findWritable({ table, name });
      if (variable !== undefined) return this.storing(assignment.value, scope, [variable]);
    }
    return this.statement({ kind: 'set', assignments: [assignment] }, text, scope);
  }

  private labelled(name: string | null, isLoop: boolean, outer: BlockScope): [BlockScope, Label] {
    if (name !== null && outer.findLabel(name) !== undefined) throw errors.labelRedefined(name);
    const label = { name, isLoop };
    return [new BlockScope(outer, { label }), label];
  }

  private block(node: ast.Block, outer: BlockScope): Step {
    const [scope, label] = this.labelled(node.label, false, outer);
    const initializers = node.declarations.flatMap((declaration, at) => {
      const isLate = at > 0 && DECLARATION_ORDER[declaration.kind] < DECLARATION_ORDER[node.declarations[at - 1].kind];
      if (isLate) throw declaration.kind === 'cursor' ? errors.cursorAfterHandler() : errors.variableAfterCursor();
      return this.declare(declaration, scope, label) ?? [];
    });
    const body = this.sequence([...initializers, this.body(node.body, scope)]);
    return function* (): Task<Jump | null> {
      for (const variable of scope.variables.values()) variable.value = null;
      try {
        const jump = yield* body();
        return jump?.label === label ? null : jump;
      } finally {
        for (const cursor of scope.cursors.values()) cursor.release();
      }
    };
  }

  /** Returns what sets the variables' defaults. */
  private declare(declaration: ast.Declaration, scope: BlockScope, label: Label): Step | null {
    const { session } = this;
    const add = <T>(names: Map<string, T>, name: string, item: T, duplicate: (name: string) => Error): T => {
      if (names.has(name.toLowerCase())) throw duplicate(name);
      names.set(name.toLowerCase(), item);
      return item;
    };
    if (declaration.kind === 'variables') {
      const earlier = scope.asDeclaredSoFar();
      const type = columnTypeOf(declaration.type, this.options.collation, session, declaration.names[0]);
      const variables = declaration.names.map((name) =>
        add(scope.variables, name, new Variable(name, type, session), errors.duplicateVariable),
      );
      return declaration.default && this.storing(declaration.default, earlier, variables);
    }
    if (declaration.kind === 'condition') {
      add(scope.conditions, declaration.name, scope.condition(declaration.condition), errors.duplicateCondition);
    } else if (declaration.kind === 'cursor') {
      const run = this.runner(
        { kind: 'query', query: declaration.query, into: null },
        `OPEN ${declaration.name}`,
        scope,
      );
      add(scope.cursors, declaration.name, new Cursor(run, session), errors.duplicateCursor);
    } else {
      const conditions = declaration.conditions.map((condition) => scope.condition(condition));
      const all = [...scope.handlers.flatMap((handler) => handler.conditions), ...conditions];
      if (new Set(all.map((condition) => JSON.stringify(condition))).size < all.length) throw errors.duplicateHandler();
      const body = this.body([declaration.body], new BlockScope(scope, { isHandlerBody: true }));
      scope.handlers.push({ conditions, body, exit: declaration.action === 'exit' ? { kind: 'leave', label } : null });
    }
    return null;
  }

  private branches(node: BodyOf<'if' | 'case'>, outer: BlockScope): Step {
    const { session } = this;
    const scope = new BlockScope(outer);
    // CASE's operand is evaluated once, into a variable of the type that it turns out to have.
    const operand =
      node.value &&
      this.evaluation(
        node.value,
        outer,
        ({ type, value }) => {
          let variable = scope.variables.get(CASE_OPERAND);
          if (variable === undefined || !sameType(variable.type, type)) {
            if (variable !== undefined) session.forgetPlans();
            variable = new Variable(CASE_OPERAND, type, session);
            scope.variables.set(CASE_OPERAND, variable);
          }
          variable.value = value;
        },
        PASSED_OVER,
      );
    const branches = node.branches.map(({ when, body }) => ({
      test: this.test(operand === null ? when : call('=', [column(CASE_OPERAND), when]), scope),
      body: this.body(body, scope),
    }));
    const otherwise =
      node.otherwise === null && node.kind === 'case'
        ? this.guarded(scope, () => {
            throw errors.caseNotFound();
          })
        : this.body(node.otherwise ?? [], scope);
    return function* (): Task<Jump | null> {
      const early = operand && (yield* operand());
      if (early !== null) return early;
      for (const { test, body } of branches) {
        const result = yield* test();
        if (result !== false) return result === true ? yield* body() : result;
      }
      return yield* otherwise();
    };
  }

  private loop(node: BodyOf<'loop'>, outer: BlockScope): Step {
    const { fiber } = this.session;
    const [scope, label] = this.labelled(node.label, true, outer);
    const mayStart = node.while && this.test(node.while, scope);
    const isDone = node.until && this.test(node.until, scope);
    const body = this.body(node.body, scope);
    return function* (): Task<Jump | null> {
      for (;;) {
        if (fiber.tick()) yield fiber.pause;
        const starts = mayStart === null || (yield* mayStart());
        if (starts !== true) return starts || null;
        const jump = yield* body();
        if (jump?.label === label && jump.kind === 'iterate') continue;
        if (jump !== null) return jump.label === label ? null : jump;
        const ends = isDone !== null && (yield* isDone());
        if (ends !== false) return ends === true ? null : ends;
      }
    };
  }

  private jump({ kind, label: name }: BodyOf<'leave' | 'iterate'>, scope: BlockScope): Step {
    const label = scope.findLabel(name);
    if (label === undefined || (kind === 'iterate' && !label.isLoop))
      throw errors.noMatchingLabel(kind.toUpperCase(), name);
    const jump = { kind, label };
    return function* (): Task<Jump> {
      yield* [];
      return jump;
    };
  }

  private return(value: Expression, scope: BlockScope): Step {
    const { result } = this.options;
    const { returning } = this;
    if (result === null) throw errors.returnOutsideFunction();
    this.hasReturn = true;
    const step = this.storing(value, scope, [result], PASSED_OVER);
    return function* (): Task<Jump> {
      return (yield* step()) ?? returning;
    };
  }

  private cursorUse(node: BodyOf<'open' | 'close' | 'fetch'>, scope: BlockScope): Step {
    const cursor = scope.cursor(node.cursor);
    const targets = (node.kind === 'fetch' ? node.targets : []).map((name) => {
      const variable = scope.find({ table: null, name });
      if (variable === undefined) throw undeclaredVariable(name);
      return variable;
    });
    if (node.kind === 'open') return this.guarded(scope, () => cursor.open());
    return this.guarded(scope, (): undefined => {
      this.session.diagnostics.clear();
      if (node.kind === 'fetch') cursor.fetch(targets);
      else cursor.close();
    });
  }
}
