/**
 * Expressions as written, before any name is resolved. Operators and nearly all special syntax become a `Call`, so
 * that later stages treat them as they treat functions. Parentheses leave no node.
 */
import type { ByteString } from '../../../core/value.ts';
import type { OrderItem, Query } from './query.ts';

export type Expression =
  | Literal
  | Parameter
  | ColumnReference
  | UserVariable
  | SystemVariable
  | VariableAssignment
  | DefaultValue
  | Keyword
  | RowConstructor
  | Call
  | Cast
  | Aggregate
  | WindowCall
  | Match
  | ScalarSubquery
  | Exists
  | InSubquery
  | QuantifiedComparison;

export type Literal = NullLiteral | BooleanLiteral | NumberLiteral | StringLiteral | BinaryLiteral | TemporalLiteral;

export interface NullLiteral {
  readonly kind: 'null';
}

export interface BooleanLiteral {
  readonly kind: 'boolean';
  readonly value: boolean;
}

/** Never signed: `-1` is a call of `negate`. An integer may have any number of digits. */
export interface NumberLiteral {
  readonly kind: 'number';
  readonly form: 'integer' | 'decimal' | 'float';
  readonly text: string;
  /** Offset in the source, which `scanShape` reports too. */
  readonly start: number;
}

export interface StringLiteral {
  readonly kind: 'string';
  /** Unescaped, in the introducer's character set or else the client's. */
  readonly bytes: ByteString;
  /** Lower case, without the underscore. N'...' has `utf8mb3`. */
  readonly introducer: string | null;
  /** Offset of the opening quote; -1 when adjacent strings were joined. */
  readonly start: number;
}

/** x'4D', 0x4D, b'101' and 0b101. */
export interface BinaryLiteral {
  readonly kind: 'binary';
  readonly form: 'hex' | 'bit';
  readonly bytes: ByteString;
  readonly introducer: string | null;
}

/** DATE '2020-01-01', and the ODBC form {d '2020-01-01'}. */
export interface TemporalLiteral {
  readonly kind: 'temporal';
  readonly type: 'date' | 'time' | 'datetime';
  readonly text: string;
}

export interface Parameter {
  readonly kind: 'parameter';
  /** From 0, in the order of the text. */
  readonly index: number;
}

/** Also a stored program's variable, and a trigger's NEW.x and OLD.x. */
export interface ColumnReference {
  readonly kind: 'column';
  readonly database: string | null;
  readonly table: string | null;
  readonly name: string;
}

export interface UserVariable {
  readonly kind: 'user-variable';
  readonly name: string;
}

export interface SystemVariable {
  readonly kind: 'system-variable';
  readonly scope: 'global' | 'session' | null;
  /** Lower case. */
  readonly name: string;
}

/** `@name := value`. */
export interface VariableAssignment {
  readonly kind: 'assign';
  readonly name: string;
  readonly value: Expression;
}

/** DEFAULT(column), or the bare DEFAULT that may stand for a whole value in INSERT, UPDATE and SET. */
export interface DefaultValue {
  readonly kind: 'default';
  readonly column: ColumnReference | null;
}

/** An argument that is syntax, not a value. Always lower case. */
export interface Keyword {
  readonly kind: 'keyword';
  readonly word: string;
}

export interface RowConstructor {
  readonly kind: 'row';
  readonly items: readonly Expression[];
}

/**
 * A function, an operator or special syntax. Capitals below are `Keyword` arguments; brackets mark what may be absent.
 *
 *   + - * / div % negate  = <=> <> < <= > >=  & | ^ ~ << >>  xor not
 *   and(a, b, ...)  or(a, b, ...)           flat
 *   isnull isnotnull istrue isfalse isnottrue isnotfalse
 *   between(x, low, high)  in(x, a, ...)  like(x, pattern, [escape])  regexp_like(x, pattern)  member_of(x, array)
 *                                           their NOT forms are wrapped in `not`
 *   case(when, then, ..., [else])  case_value(x, when, then, ..., [else])
 *   collate(x, NAME)  convert_using(x, CHARSET)  char(a, ..., [CHARSET])
 *   date_add(x, n, UNIT)  date_sub(x, n, UNIT)      also x + INTERVAL, ADDDATE, SUBDATE and TIMESTAMPADD
 *   extract(UNIT, x)  timestampdiff(UNIT, a, b)  get_format(KIND, x)
 *   trim(x)  trim(x, SIDE, [remove])        SIDE is both, leading or trailing
 *   substring(x, from, [length])  locate(needle, x)     also SUBSTR, MID and POSITION
 *   weight_string(x, [CHAR or BINARY, length])
 *   json_extract(column, path) for ->, inside json_unquote for ->>
 *   json_value(x, path, ON-EMPTY, default, ON-ERROR, default, [cast])
 *                                           each ON is null, error or default; a cast of NULL carries RETURNING's type
 *   now curdate curtime utc_date utc_time utc_timestamp current_user    for all their keyword spellings
 *   values(column)  grouping(a, ...)  interval(n, a, ...)
 */
export interface Call {
  readonly kind: 'call';
  /** Lower case. */
  readonly name: string;
  readonly args: readonly Expression[];
  /** The name as the user spelled it in `name(...)`; null for operators and special syntax. */
  readonly spelling: string | null;
  /** Set in `database.name(...)`, which can only be a stored function. */
  readonly database: string | null;
}

export interface CastType {
  readonly name:
    | 'binary'
    | 'char'
    | 'signed'
    | 'unsigned'
    | 'decimal'
    | 'float'
    | 'double'
    | 'date'
    | 'time'
    | 'datetime'
    | 'year'
    | 'json';
  /** The first number in parentheses: a length, a precision, or the digits of a second. */
  readonly length: number | null;
  readonly scale: number | null;
  readonly charset: string | null;
  /** CHAR BINARY: the character set's binary collation. */
  readonly binaryCollation: boolean;
}

/** CAST, CONVERT(x, type) and BINARY x. */
export interface Cast {
  readonly kind: 'cast';
  readonly value: Expression;
  readonly type: CastType;
}

export type AggregateName =
  | 'count'
  | 'sum'
  | 'avg'
  | 'min'
  | 'max'
  | 'bit_and'
  | 'bit_or'
  | 'bit_xor'
  | 'stddev_pop'
  | 'stddev_samp'
  | 'var_pop'
  | 'var_samp'
  | 'group_concat'
  | 'json_arrayagg'
  | 'json_objectagg';

export interface Aggregate {
  readonly kind: 'aggregate';
  readonly name: AggregateName;
  /** Empty for COUNT(*). */
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  /** Of GROUP_CONCAT. */
  readonly orderBy: readonly OrderItem[];
  readonly separator: StringLiteral | BinaryLiteral | null;
}

export type WindowFunctionName =
  | 'row_number'
  | 'rank'
  | 'dense_rank'
  | 'percent_rank'
  | 'cume_dist'
  | 'ntile'
  | 'lag'
  | 'lead'
  | 'first_value'
  | 'last_value'
  | 'nth_value';

/** A window function, or an aggregate with OVER. */
export interface WindowCall {
  readonly kind: 'window';
  readonly name: WindowFunctionName | AggregateName;
  readonly args: readonly Expression[];
  /** The name in `OVER name`, or the specification in parentheses. */
  readonly over: string | WindowSpecification;
}

export interface WindowSpecification {
  readonly base: string | null;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly OrderItem[];
  readonly frame: WindowFrame | null;
}

export interface WindowFrame {
  readonly unit: 'rows' | 'range';
  readonly start: FrameBound;
  readonly end: FrameBound;
}

export type FrameBound =
  | { readonly kind: 'unbounded-preceding' | 'current-row' | 'unbounded-following' }
  | { readonly kind: 'preceding' | 'following'; readonly offset: Expression; readonly intervalUnit: string | null };

export interface Match {
  readonly kind: 'match';
  readonly columns: readonly ColumnReference[];
  readonly against: Expression;
  readonly mode: 'natural' | 'boolean' | 'expansion';
}

/** Yields one value, or one row when it has several columns. */
export interface ScalarSubquery {
  readonly kind: 'subquery';
  readonly query: Query;
}

export interface Exists {
  readonly kind: 'exists';
  readonly query: Query;
}

/** Also `= ANY`. NOT IN and `<> ALL` are wrapped in `not`. */
export interface InSubquery {
  readonly kind: 'in-subquery';
  readonly value: Expression;
  readonly query: Query;
}

export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=';

export interface QuantifiedComparison {
  readonly kind: 'quantified';
  readonly operator: ComparisonOperator;
  readonly quantifier: 'any' | 'all';
  readonly value: Expression;
  readonly query: Query;
}
