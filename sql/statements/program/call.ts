import { outArgumentNotVariable } from '../../../core/errors/programs.ts';
import type { Task } from '../../../core/fiber.ts';
import { NULL_TYPE } from '../../../core/types/types.ts';
import { storeUserVariable } from '../../functions/variables.ts';
import type { Expression } from '../../parser/ast/expression.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { fullName } from '../../programs/definitions.ts';
import { computedColumn, NOTHING_CHANGED, type Outcome, type ResultSink } from '../../session/result.ts';
import type { Session, TypedValue } from '../../session/session.ts';
import { evaluate } from '../query/run.ts';

/** What stores into a user variable, or a variable of the running program. Undefined for any other expression. */
export function setterOf(target: Expression, session: Session): ((value: TypedValue) => void) | undefined {
  if (target.kind === 'user-variable') return (value) => storeUserVariable(target.name, value, session);
  const variable = target.kind === 'column' ? session.program?.scope?.findWritable(target) : undefined;
  return variable && ((value): void => variable.store(value));
}

export function* call({ name, args }: StatementOf<'call'>, session: Session, sink: ResultSink): Task<Outcome> {
  const { routines } = session.dispatcher;
  const routine = routines.find('procedure', session.databaseOf(name), name.name, args.length, null);
  const outputs = routine.parameters.flatMap(({ mode }, at) => {
    if (mode === 'in') return [];
    const arg = args[at];
    const store = arg.kind === 'parameter' ? session.parameters.setters?.[arg.index] : setterOf(arg, session);
    if (store === undefined && arg.kind !== 'parameter') throw outArgumentNotVariable(at + 1, fullName(routine));
    return { at, store };
  });
  const values: TypedValue[] = [];
  for (const [at, { mode }] of routine.parameters.entries())
    values.push(mode === 'out' ? { type: NULL_TYPE, value: null } : yield* evaluate(args[at], session));
  const { parameters, affectedRows } = yield* routines.call(routine, values, sink, null);
  for (const { at, store } of outputs) store?.(parameters[at]);
  // The binary protocol has no variables, so what a `?` gets back goes to the client as one more result.
  const sent = outputs.filter(({ store }) => store === undefined);
  if (sent.length > 0) {
    sink.columns(
      sent.map(({ at }) => computedColumn(routine.parameters[at].name, parameters[at].type, true)),
      'out-parameters',
    );
    const wait = sink.row(
      sent.map(({ at }) => parameters[at].value),
      0,
    );
    if (wait !== null) yield wait;
    sink.endIntermediate();
  }
  return { ...NOTHING_CHANGED, affectedRows };
}
