import { MysqlError, notSupported } from './errors/mysql-error.ts';

/** Each mode's bit, in the order that `@@sql_mode` prints and as the binlog records it. */
const MODE_BITS = new Map<string, number>([
  ['REAL_AS_FLOAT', 0],
  ['PIPES_AS_CONCAT', 1],
  ['ANSI_QUOTES', 2],
  ['IGNORE_SPACE', 3],
  ['ONLY_FULL_GROUP_BY', 5],
  ['NO_UNSIGNED_SUBTRACTION', 6],
  ['NO_DIR_IN_CREATE', 7],
  ['ANSI', 18],
  ['NO_AUTO_VALUE_ON_ZERO', 19],
  ['NO_BACKSLASH_ESCAPES', 20],
  ['STRICT_TRANS_TABLES', 21],
  ['STRICT_ALL_TABLES', 22],
  ['NO_ZERO_IN_DATE', 23],
  ['NO_ZERO_DATE', 24],
  ['ALLOW_INVALID_DATES', 25],
  ['ERROR_FOR_DIVISION_BY_ZERO', 26],
  ['TRADITIONAL', 27],
  ['HIGH_NOT_PRECEDENCE', 29],
  ['NO_ENGINE_SUBSTITUTION', 30],
  ['TIME_TRUNCATE_FRACTIONAL', 32],
]);

const DATA_CHECKS = ['STRICT_TRANS_TABLES', 'NO_ZERO_IN_DATE', 'NO_ZERO_DATE', 'ERROR_FOR_DIVISION_BY_ZERO'];

const COMBINATIONS = new Map<string, readonly string[]>([
  ['ANSI', ['REAL_AS_FLOAT', 'PIPES_AS_CONCAT', 'ANSI_QUOTES', 'IGNORE_SPACE', 'ONLY_FULL_GROUP_BY']],
  ['TRADITIONAL', [...DATA_CHECKS, 'STRICT_ALL_TABLES', 'NO_ENGINE_SUBSTITUTION']],
]);

/** 8.0 always behaves this way and dropped the name, which 5.7's dumps still send. */
const ALWAYS_ON = 'NO_AUTO_CREATE_USER';
const LEFT_OUT = 'PAD_CHAR_TO_FULL_LENGTH';

/** A value of `sql_mode`. */
export class SqlMode {
  static readonly NONE = new SqlMode([]);
  static readonly DEFAULT = new SqlMode(['ONLY_FULL_GROUP_BY', ...DATA_CHECKS, 'NO_ENGINE_SUBSTITUTION']);

  readonly text: string;
  readonly bits: number;
  readonly strict: boolean;
  readonly realAsFloat: boolean;
  readonly pipesAsConcat: boolean;
  readonly ansiQuotes: boolean;
  readonly ignoreSpace: boolean;
  readonly onlyFullGroupBy: boolean;
  readonly noUnsignedSubtraction: boolean;
  readonly noAutoValueOnZero: boolean;
  readonly noBackslashEscapes: boolean;
  readonly noZeroInDate: boolean;
  readonly noZeroDate: boolean;
  readonly allowInvalidDates: boolean;
  readonly errorForDivisionByZero: boolean;
  readonly highNotPrecedence: boolean;
  readonly noEngineSubstitution: boolean;
  readonly timeTruncateFractional: boolean;

  private constructor(names: readonly string[]) {
    const modes = new Set(names.flatMap((name) => [name, ...(COMBINATIONS.get(name) ?? [])]));
    const ordered = [...MODE_BITS].filter(([name]) => modes.has(name));
    this.text = ordered.map(([name]) => name).join(',');
    this.bits = ordered.reduce((bits, [, bit]) => bits + 2 ** bit, 0);
    this.strict = modes.has('STRICT_TRANS_TABLES') || modes.has('STRICT_ALL_TABLES');
    this.realAsFloat = modes.has('REAL_AS_FLOAT');
    this.pipesAsConcat = modes.has('PIPES_AS_CONCAT');
    this.ansiQuotes = modes.has('ANSI_QUOTES');
    this.ignoreSpace = modes.has('IGNORE_SPACE');
    this.onlyFullGroupBy = modes.has('ONLY_FULL_GROUP_BY');
    this.noUnsignedSubtraction = modes.has('NO_UNSIGNED_SUBTRACTION');
    this.noAutoValueOnZero = modes.has('NO_AUTO_VALUE_ON_ZERO');
    this.noBackslashEscapes = modes.has('NO_BACKSLASH_ESCAPES');
    this.noZeroInDate = modes.has('NO_ZERO_IN_DATE');
    this.noZeroDate = modes.has('NO_ZERO_DATE');
    this.allowInvalidDates = modes.has('ALLOW_INVALID_DATES');
    this.errorForDivisionByZero = modes.has('ERROR_FOR_DIVISION_BY_ZERO');
    this.highNotPrecedence = modes.has('HIGH_NOT_PRECEDENCE');
    this.noEngineSubstitution = modes.has('NO_ENGINE_SUBSTITUTION');
    this.timeTruncateFractional = modes.has('TIME_TRUNCATE_FRACTIONAL');
  }

  /** From a list with commas. An unknown name is error 1231. */
  static parse(text: string): SqlMode {
    const names = text.trimEnd().split(',');
    if (names.some((name) => name.toUpperCase() === LEFT_OUT)) throw notSupported(`sql_mode ${LEFT_OUT}`);
    const unknown = names.find(
      (name) => !['', ALWAYS_ON].includes(name.toUpperCase()) && !MODE_BITS.has(name.toUpperCase()),
    );
    if (unknown !== undefined) {
      throw new MysqlError(1231, '42000', `Variable 'sql_mode' can't be set to the value of '${unknown}'`);
    }
    return new SqlMode(names.map((name) => name.toUpperCase()));
  }

  /** Bits that mean nothing in 8.0 are dropped. */
  static fromBits(bits: number): SqlMode {
    return new SqlMode([...MODE_BITS].filter(([, bit]) => Math.floor(bits / 2 ** bit) % 2 === 1).map(([name]) => name));
  }
}
