import type { Task } from '../../../core/fiber.ts';
import { toInteger } from '../../../core/integer.ts';
import { assigner } from '../../../core/types/assign.ts';
import { BIGINT_UNSIGNED, integerRange } from '../../../core/types/types.ts';
import type { Integer, Row, Value } from '../../../core/value.ts';
import type { Table } from '../../../engine/handler.ts';
import type { Session } from '../../session/session.ts';

/** A statement that does not know its rows reserves 1, 2, 4, ... values at a time, up to this many. */
const LARGEST_RESERVATION = 65_535;

const plus = (value: Integer, step: number): Integer =>
  typeof value === 'number' && Number.isSafeInteger(value + step)
    ? value + step
    : toInteger(BigInt(value) + BigInt(step));

/** The AUTO_INCREMENT values of one statement. */
export class AutoIncrement {
  readonly column: number;
  private readonly table: Table;
  private readonly session: Session;
  private readonly largest: Integer;
  private readonly store: (value: Integer) => Value;
  private next: Integer = 0;
  private reserved = 0;
  private reservations = 0;

  constructor(table: Table, column: number, session: Session) {
    const definition = table.definition.columns[column];
    this.column = column;
    this.table = table;
    this.session = session;
    this.largest = definition.type.kind === 'integer' ? integerRange(definition.type).max : Number.MAX_SAFE_INTEGER;
    this.store = assigner(BIGINT_UNSIGNED, definition, session);
  }

  reset(): void {
    this.reserved = 0;
    this.reservations = 0;
  }

  isWantedBy(row: Row, keepsZero: boolean): boolean {
    const value = row[this.column];
    return value === null || (value === 0 && !keepsZero);
  }

  get isExhausted(): boolean {
    return this.reserved <= 0;
  }

  /** `rows` is how many the statement inserts, if that is known. */
  *reserve(rows: number | null): Task<void> {
    const { variables, transaction, rowNumber } = this.session;
    const isFirst = this.reservations++ === 0;
    const count =
      rows === null
        ? Math.min(2 ** (this.reservations - 1), LARGEST_RESERVATION)
        : isFirst
          ? rows
          : rows - rowNumber + 1;
    if (variables.insert_id > 0) {
      this.next = variables.insert_id;
      variables.insert_id = 0;
      this.reserved = Number.POSITIVE_INFINITY;
      return;
    }
    this.next = yield* this.table.reserveAutoIncrement(transaction, count, rows === null);
    this.reserved = count;
  }

  /** The value stays the next one until a row has been stored with it. At the type's end it repeats, and so collides. */
  offer(row: Row): void {
    const isPastEnd = this.next > this.largest;
    row[this.column] = this.store(isPastEnd ? this.largest : this.next);
  }

  /** Moves past the value of a row that has been stored, whoever chose it. */
  passOver(row: Row): void {
    const value = row[this.column];
    if (this.reserved <= 0 || (typeof value !== 'number' && typeof value !== 'bigint') || value < this.next) return;
    const step = this.session.variables.auto_increment_increment;
    const distance =
      typeof value === 'bigint' || typeof this.next === 'bigint'
        ? Number(BigInt(value) - BigInt(this.next))
        : value - this.next;
    const steps = Math.floor(distance / step) + 1;
    this.reserved -= steps;
    if (this.reserved > 0) this.next = plus(this.next, steps * step);
  }
}
