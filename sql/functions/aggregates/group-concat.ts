import { groupConcatCut } from '../../../core/errors/functions.ts';
import { leftCharacters } from '../../../core/text/characters.ts';
import { BINARY } from '../../../core/text/charsets.ts';
import type { Charset } from '../../../core/text/collation.ts';
import { comparator } from '../../../core/types/compare.ts';
import { blobNameFor, stringType } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { SortKey } from '../../resolver/query.ts';
import type { Session } from '../../session/session.ts';
import { asTextIn } from '../arguments.ts';
import type { CallSite } from '../define.ts';
import type { Accumulator, AggregateBinding, Compiler, Evaluator } from '../definition.ts';
import { computedType, sharedCollation } from '../results.ts';

/** A result that may be longer than this is a TEXT, and not a VARCHAR. */
const LONGEST_VARCHAR = 512;
const FEWEST_TO_PRUNE = 64;

export interface AggregateOptions {
  readonly distinct: boolean;
  readonly orderBy: readonly SortKey[];
  readonly separator: string | null;
}

interface Item {
  readonly text: string;
  readonly keys: readonly Value[];
  readonly arrival: number;
}

/** What the groups of one GROUP_CONCAT share. */
interface Concatenation {
  readonly session: Session;
  readonly charset: Charset;
  readonly separator: string;
  readonly limit: number;
  readonly readParts: readonly Evaluator<string>[];
  readonly readKeys: readonly Evaluator[];
  readonly compare: ((left: Item, right: Item) => number) | null;
}

/** The longest start of the text that takes at most `bytes`. */
function leftBytes(text: string, bytes: number, charset: Charset): string {
  const cut = charset.fromBytes(charset.toBytes(leftCharacters(text, bytes)).slice(0, bytes));
  let end = Math.min(cut.length, text.length);
  while (end > 0 && cut[end - 1] !== text[end - 1]) end--;
  return cut.slice(0, end);
}

/** Items that can only fall beyond the limit are dropped now and then, so a group's memory is bounded by it. */
class GroupConcat implements Accumulator {
  private readonly shared: Concatenation;
  private readonly items: Item[] = [];
  private arrivals = 0;
  private pruneAt = FEWEST_TO_PRUNE;

  constructor(shared: Concatenation) {
    this.shared = shared;
  }

  add(): void {
    let text = '';
    for (const readPart of this.shared.readParts) {
      const part = readPart();
      if (part === null) return;
      text += part;
    }
    if (text === '' && this.shared.separator === '' && this.items.length > 0) return;
    this.items.push({ text, keys: this.shared.readKeys.map((readKey) => readKey()), arrival: this.arrivals++ });
    if (this.items.length < this.pruneAt) return;
    this.prune();
    this.pruneAt = Math.max(FEWEST_TO_PRUNE, this.items.length * 2);
  }

  result(): Value {
    if (this.items.length === 0) return null;
    const { session, charset, separator, limit } = this.shared;
    const overflows = this.prune();
    const text = this.items.map((item) => item.text).join(separator);
    if (!overflows) return text;
    session.warn(groupConcatCut(this.items.length));
    return leftBytes(text, limit, charset);
  }

  /** Sorts the items, and keeps those up to the first that passes the limit. True if one does. */
  private prune(): boolean {
    const { compare, charset, separator, limit } = this.shared;
    if (compare !== null) this.items.sort(compare);
    const gap = charset.byteLength(separator);
    let bytes = -gap;
    const passing = this.items.findIndex(({ text }) => {
      bytes += gap + charset.byteLength(text);
      return bytes > limit;
    });
    if (passing >= 0) this.items.length = passing + 1;
    return passing >= 0;
  }
}

/** Of items that tie, MySQL puts the later first. */
function itemOrder(orderBy: readonly SortKey[]): (left: Item, right: Item) => number {
  const comparators = orderBy.map(({ expression }) => comparator(expression.type));
  return (left, right) => {
    for (let at = 0; at < orderBy.length; at++) {
      const a = left.keys[at];
      const b = right.keys[at];
      const order = a === null || b === null ? Number(b === null) - Number(a === null) : comparators[at](a, b);
      if (order !== 0) return orderBy[at].descending ? -order : order;
    }
    return right.arrival - left.arrival;
  };
}

/** DISTINCT alone gives its values in ascending order. */
function sortKeysOf(args: readonly Expression[], { distinct, orderBy }: AggregateOptions): readonly SortKey[] {
  return distinct && orderBy.length === 0 ? args.map((expression) => ({ expression, descending: false })) : orderBy;
}

export function bindGroupConcat(site: CallSite, options: AggregateOptions): AggregateBinding {
  const { session } = site;
  const { separator } = options;
  const args = site.args.map(
    (argument): Expression =>
      argument.type.kind === 'bit' ? { ...argument, type: computedType(argument.type) } : argument,
  );
  const orderBy = sortKeysOf(args, options);
  const { collation, coercibility } = sharedCollation(site, 'result', args);
  const { charset } = collation;
  const limit = Math.min(session.variables.group_concat_max_len, session.variables.max_allowed_packet);
  const compile = (compiler: Compiler): (() => Accumulator) => {
    const shared: Concatenation = {
      session,
      charset,
      separator:
        charset === BINARY
          ? session.variables.collation_connection.charset.toBytes(separator ?? ',')
          : (separator ?? ','),
      limit,
      readParts: args.map((argument) => asTextIn(argument, compiler, collation)),
      readKeys: orderBy.map(({ expression }) => compiler.value(expression)),
      compare: orderBy.length === 0 ? null : itemOrder(orderBy),
    };
    return () => new GroupConcat(shared);
  };
  const name = limit <= LONGEST_VARCHAR ? 'varchar' : blobNameFor(limit * charset.maxBytesPerCharacter);
  return { type: stringType(name, limit, collation), nullable: true, coercibility, compile };
}
