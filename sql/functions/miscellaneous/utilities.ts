/** Functions that are called for the time they take, or for what they tell the resolver. */
import { wrongValueForFunction } from '../../../core/errors/functions.ts';
import { wrongArguments } from '../../../core/errors/mysql-error.ts';
import { delay, type Task } from '../../../core/fiber.ts';
import type { Value } from '../../../core/value.ts';
import { mayWait } from '../../resolver/walk.ts';
import type { Session } from '../../session/session.ts';
import { asCount, asDouble } from '../arguments.ts';
import { isConstant } from '../constants.ts';
import { type CallSite, define, VOLATILE_WAITING } from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { bigintOfWidth } from '../results.ts';

function* sleep(seconds: number | null, session: Session): Task<Value> {
  if (seconds === null || seconds < 0) {
    if (session.sqlMode.strict) throw wrongArguments('sleep');
    session.warn(wrongArguments('sleep'));
  } else if (seconds > 0) yield delay(session.instance.clock, seconds * 1000, 'User sleep');
  return 0;
}

function bindSleep({ args, session }: CallSite): Binding {
  const compile = (compiler: Compiler): Evaluator => {
    const read = asDouble(args[0], compiler);
    return compiler.waiting(() => sleep(read(), session));
  };
  return { type: bigintOfWidth(21), nullable: false, compile };
}

function* repeatedly(count: number | null, evaluate: Evaluator, session: Session): Task<Value> {
  if (count === null) return null;
  if (count < 0) {
    session.warn(wrongValueForFunction('count', String(count), 'benchmark'));
    return null;
  }
  for (let done = 0; done < count; done++) {
    evaluate();
    if (session.fiber.tick()) yield session.fiber.pause;
  }
  return 0;
}

function bindBenchmark({ args: [count, subject], session }: CallSite): Binding {
  const compile = (compiler: Compiler): Evaluator => {
    const readCount = asCount(count, compiler);
    const evaluate = compiler.value(subject);
    if (!mayWait(subject)) return compiler.waiting(() => repeatedly(readCount(), evaluate, session));
    // A subquery cannot run inside the loop. Its result would be the same each time.
    return compiler.waiting(() => {
      const result = evaluate();
      return repeatedly(readCount(), () => result, session);
    });
  };
  return { type: bigintOfWidth(1), nullable: true, compile };
}

function bindLastArgument({ args }: CallSite): Binding {
  const argument = args[args.length - 1];
  const { type, nullable, coercibility } = argument;
  return { type, nullable, coercibility, compile: (compiler: Compiler): Evaluator => compiler.value(argument) };
}

function bindNameConstant(site: CallSite): Binding {
  if (!site.args.every(isConstant)) throw wrongArguments('NAME_CONST');
  return bindLastArgument(site);
}

export const utilityFunctions: readonly FunctionDefinition[] = [
  define('any_value', 1, bindLastArgument),
  define('name_const', 2, bindNameConstant),
  define('sleep', 1, bindSleep, VOLATILE_WAITING),
  define('benchmark', 2, bindBenchmark, VOLATILE_WAITING),
];
