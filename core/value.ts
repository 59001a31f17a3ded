/**
 * Values carry no tag: the type of the column or expression says how to read them.
 *
 *   integer, year, bit      Integer
 *   enum, set               Integer: the member's position from 1, or the members' bits
 *   double                  number (a FLOAT's has been rounded to 32 bits)
 *   decimal                 Decimal
 *   string                  string; under the binary collation a ByteString
 *   date, datetime          DateTime
 *   timestamp               DateTime in UTC; conversions to other types apply the session's time zone
 *   time                    number of microseconds, signed
 *   json                    Json
 */
import type { Decimal } from './decimal/decimal.ts';
import type { Json } from './json/json.ts';
import type { DateTime } from './temporal/date-time.ts';

/** A number while it is safe and a bigint only beyond, so that `===` compares integers. Never -0. */
export type Integer = number | bigint;

/** Bytes held in a string, one per character, so that text and binary strings share their code. */
export type ByteString = string;

export type Value = null | number | bigint | string | Decimal | DateTime | Json;

/** The slots that a statement's operators share. */
export type Row = Value[];
