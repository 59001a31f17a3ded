/**
 * MATCH ... AGAINST as a function of the indexed columns and the text. It scores whatever row it is given, so it works
 * wherever an expression does. Its first call in an execution weighs the terms, unless a read of the index has.
 */
import type { Task } from '../../core/fiber.ts';
import { DOUBLE } from '../../core/types/types.ts';
import type { Value } from '../../core/value.ts';
import type { ReadLock } from '../../engine/handler.ts';
import type { Builder } from '../executor/iterator.ts';
import { conversionOf } from '../functions/arguments.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../functions/definition.ts';
import type { Expression } from '../resolver/expression.ts';
import type { TableSource } from '../resolver/query.ts';
import type { Session } from '../session/session.ts';
import type { Ranking, Texts } from './ranking.ts';
import { Search, type SearchTarget } from './search.ts';

/** The text can change within an execution only if the statement assigns to a variable in it. */
const MOST_RANKINGS = 16;

/** One for each table, index and mode in a statement, so that equal calls share their work. */
export class MatchFunction implements FunctionDefinition {
  readonly name: string;
  readonly minArguments: number;
  readonly maxArguments: number;
  readonly waits = true;
  readonly source: TableSource;
  readonly target: SearchTarget;
  private readonly rankings = new WeakMap<Compiler, Map<string, Ranking>>();

  constructor(source: TableSource, target: SearchTarget) {
    this.name = `match ${target.mode}`;
    this.minArguments = target.columns.length + 1;
    this.maxArguments = this.minArguments;
    this.source = source;
    this.target = target;
  }

  bind(args: readonly Expression[]): Binding {
    return { type: DOUBLE, nullable: false, compile: (compiler) => this.compile(args, compiler as Builder) };
  }

  /** Turns a value of the last argument into the text to search for. */
  textConverter(against: Expression, session: Session): (value: Value) => string {
    const { source, target } = this;
    const convert = conversionOf(against, source.columns[target.columns[0]].type, session);
    return (value) => ((value === null || convert === null ? value : convert(value)) as string | null) ?? '';
  }

  /** This execution's, by the text. */
  rankingsIn(builder: Builder): Map<string, Ranking> {
    const known = this.rankings.get(builder);
    if (known !== undefined) return known;
    const rankings = new Map<string, Ranking>();
    this.rankings.set(builder, rankings);
    builder.afterExecution(() => rankings.clear());
    return rankings;
  }

  private compile(args: readonly Expression[], builder: Builder): Evaluator {
    const { session } = builder;
    const { target } = this;
    const lock: ReadLock | null = builder.lockFor(this.source);
    const columns = args.slice(0, -1).map((column) => builder.value(column));
    const against = builder.value(args[columns.length]);
    const toText = this.textConverter(args[columns.length], session);
    const rankings = this.rankingsIn(builder);

    function* weighAndScore(text: string, texts: Texts): Task<Value> {
      const ranking = yield* new Search(target, text, lock, session).weigh(false);
      if (rankings.size >= MOST_RANKINGS) rankings.clear();
      rankings.set(text, ranking);
      return ranking.scoreText(texts);
    }

    return builder.waiting(() => {
      const text = toText(against());
      const texts = columns.map((column) => column());
      return rankings.get(text)?.scoreText(texts) ?? weighAndScore(text, texts);
    });
  }
}

const MODE_TEXT = { natural: '', boolean: ' in boolean mode', expansion: ' with query expansion' };

export const formatMatch = ({ target }: MatchFunction, args: readonly string[]): string =>
  `(match ${args.slice(0, -1).join(',')} against (${args.at(-1)}${MODE_TEXT[target.mode]}))`;
