/** Calls of stored procedures and functions. */
import { present } from '../../core/assert.ts';
import * as errors from '../../core/errors/programs.ts';
import type { Task } from '../../core/fiber.ts';
import { COERCIBILITY } from '../../core/text/coercibility.ts';
import { isNumeric, typeFromJson } from '../../core/types/types.ts';
import type { Value } from '../../core/value.ts';
import { bindCall } from '../functions/call.ts';
import { numericForm } from '../functions/constants.ts';
import type { Compiler, Evaluator, FunctionDefinition } from '../functions/definition.ts';
import type { RoutineType } from '../parser/ast/program.ts';
import type { Expression } from '../resolver/expression.ts';
import type { AccountName } from '../session/access.ts';
import type { ResultSink } from '../session/result.ts';
import type { Session, TypedValue } from '../session/session.ts';
import { Activation } from './activation.ts';
import { findRoutine, fullName, type RoutineDefinition } from './definitions.ts';
import { Program } from './program.ts';
import { requireOnRoutine } from './rights.ts';
import { Variable } from './variable.ts';

export function compileRoutine(definition: RoutineDefinition, session: Session): Program {
  const parameters = definition.parameters.map(({ name, type }) => new Variable(name, typeFromJson(type), session));
  const result = definition.returns && new Variable(definition.name, typeFromJson(definition.returns), session);
  return new Program(definition.type, definition, { parameters, result }, session);
}

export interface Called {
  /** The parameters as the routine left them. */
  readonly parameters: readonly TypedValue[];
  readonly result: Value;
  readonly affectedRows: number;
}

/** One session's compiled routines. */
export class Routines {
  private readonly session: Session;
  /** A procedure that calls itself takes one more for each level. */
  private readonly idle = new WeakMap<RoutineDefinition, Program[]>();

  constructor(session: Session) {
    this.session = session;
  }

  /** `caller` is a view's definer, whose rights count in place of the session's. */
  find(
    type: RoutineType,
    database: string,
    name: string,
    argumentCount: number,
    caller: AccountName | null,
  ): RoutineDefinition {
    requireOnRoutine(this.session, 'EXECUTE', { type, database, name }, caller);
    const definition = findRoutine(this.session.instance.engine.dictionary, type, database, name);
    if (definition === undefined) throw errors.noSuchRoutine(type.toUpperCase(), fullName({ database, name }));
    const expected = definition.parameters.length;
    if (argumentCount !== expected)
      throw errors.wrongArgumentCount(type.toUpperCase(), fullName(definition), expected, argumentCount);
    return definition;
  }

  /** A function has no sink. */
  *call(
    definition: RoutineDefinition,
    args: readonly TypedValue[],
    sink: ResultSink | null,
    caller: AccountName | null,
  ): Task<Called> {
    const { session } = this;
    this.checkRecursion(definition);
    const idle = this.idle.get(definition) ?? [];
    this.idle.set(definition, idle);
    const program = idle.pop() ?? compileRoutine(definition, session);
    try {
      const access = program.rightsOf(definition.security === 'definer' ? definition.definer : caller);
      for (const [at, parameter] of program.parameters.entries()) parameter.store(args[at]);
      const activation = new Activation(definition, session, sink);
      const returned = yield* program.run(activation, access);
      if (definition.type === 'function' && !returned) throw errors.endedWithoutReturn(definition.name);
      const parameters = program.parameters.map(({ type, value }) => ({ type, value }));
      return { parameters, result: program.result?.value ?? null, affectedRows: activation.affectedRows };
    } finally {
      idle.push(program);
    }
  }

  /** A call of a stored function, as an expression. */
  bind(database: string, name: string, written: readonly Expression[], caller: AccountName | null): Expression {
    const { session } = this;
    const { access } = session;
    const { version } = access;
    const routine = this.find('function', database, name, written.length, caller);
    session.planDependsOn(() => session.access === access && access.version === version);
    const type = typeFromJson(present(routine.returns, "a function's type"));
    const call = (args: readonly TypedValue[]): Task<Called> => this.call(routine, args, null, caller);
    function* result(args: readonly TypedValue[]): Task<Value> {
      return (yield* call(args)).result;
    }
    const definition: FunctionDefinition = {
      name: fullName(routine),
      minArguments: written.length,
      maxArguments: written.length,
      volatility: routine.deterministic ? 'statement' : 'row',
      waits: true,
      bind: (args) => ({
        type,
        nullable: true,
        coercibility: COERCIBILITY.implicit,
        compile(compiler: Compiler): Evaluator {
          const readers = args.map((arg) => compiler.value(arg));
          return compiler.waiting(() => result(readers.map((read, at) => ({ type: args[at].type, value: read() }))));
        },
      }),
    };
    const args = written.map((arg, at) =>
      isNumeric(typeFromJson(routine.parameters[at].type)) ? numericForm(arg) : arg,
    );
    return bindCall(definition, args, session);
  }

  private checkRecursion(definition: RoutineDefinition): void {
    const { program, variables } = this.session;
    let depth = 0;
    for (let running = program; running !== null; running = running.caller)
      if (running.definition === definition) depth++;
    if (depth > 0 && definition.type === 'function') throw errors.recursiveFunction();
    if (depth > variables.max_sp_recursion_depth)
      throw errors.recursionLimit(variables.max_sp_recursion_depth, definition.name);
  }
}
