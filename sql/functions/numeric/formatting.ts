/** Numbers written for people. */
import { MAX_DECIMAL_SCALE } from '../../../core/decimal/decimal.ts';
import { unknownLocale } from '../../../core/errors/functions.ts';
import { formatFixed, roundHalfEven } from '../../../core/types/double-text.ts';
import { displayLength } from '../../../core/types/types.ts';
import type { Session } from '../../session/session.ts';
import { asCount, asDecimal, asDouble, asText } from '../arguments.ts';
import { NULLABLE, optional, orNull, overloaded, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { connectionText, numericKindOfAll } from '../results.ts';
import LOCALES from './locales.json' with { type: 'json' };
import { roundDouble } from './rounding.ts';

/** Each locale's style, shown by how it writes 1234567.8. */
const SAMPLES = new Map(
  Object.entries(LOCALES).flatMap(([sample, names]) =>
    names.split(' ').map((name) => [name.toLowerCase(), sample] as const),
  ),
);
const DEFAULT_LOCALE = 'en_US';
const DEFAULT_SAMPLE = '1,234,567.8';

function sampleOf(locale: string | undefined, session: Session): string {
  const sample = SAMPLES.get(locale?.toLowerCase() ?? '');
  if (sample === undefined) session.warn(unknownLocale(locale ?? 'NULL'));
  return sample ?? DEFAULT_SAMPLE;
}

function localize(number: string, sample: string): string {
  const [whole, fraction] = number.split('.');
  const [point] = sample.slice(-2);
  const separator = /\D/.exec(sample.slice(0, -2))?.[0] ?? '';
  // India groups the last three digits, and the others in pairs.
  const groups = sample.startsWith(`12${separator}34${separator}`) ? /\B(?=(\d\d)*\d{3}$)/g : /\B(?=(\d{3})+$)/g;
  return whole.replace(groups, separator) + (fraction === undefined ? '' : point + fraction);
}

const placesOf = (count: number): number => Math.max(0, Math.min(count, MAX_DECIMAL_SCALE));

const LOCALE = optional(orNull(asText), DEFAULT_LOCALE);

const formatType = connectionText(
  ({ args }) => Math.floor((displayLength(args[0].type) * 4) / 3) + MAX_DECIMAL_SCALE + 3,
);

const format = overloaded((args) => (numericKindOfAll(args.slice(0, 1)) === 'double' ? 'double' : 'exact'), {
  exact: scalar('format', [asDecimal, asCount, LOCALE], formatType, ({ session }) => (value, count, locale) => {
    return localize(value.round(placesOf(count)).toString(), sampleOf(locale, session));
  }),
  double: scalar('format', [asDouble, asCount, LOCALE], formatType, ({ session }) => (value, count, locale) => {
    const places = placesOf(count);
    return localize(formatFixed(roundDouble(value, places, roundHalfEven), places), sampleOf(locale, session));
  }),
});

type Units = readonly (readonly [name: string, size: number])[];

const BYTE_UNITS: Units = ['KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'].map((name, at) => [name, 1024 ** (at + 1)]);
const PICOSECOND_UNITS: Units = [
  ['ns', 1e3],
  ['us', 1e6],
  ['ms', 1e9],
  ['s', 1e12],
  ['min', 6e13],
  ['h', 36e14],
  ['d', 864e14],
];

/** In the largest unit that it reaches. Below them all it is a whole number of `base`, padded to `width`. */
function inUnits(value: number, units: Units, base: string, width: number): string {
  const unit = units.findLast(([, size]) => Math.abs(value) >= size);
  if (unit === undefined) return `${String(Math.trunc(value)).padStart(width)} ${base}`;
  const count = value / unit[1];
  const digits = Math.abs(count) < 100_000 ? count.toFixed(2) : count.toExponential(2).replace(/\+(\d)$/, '+0$1');
  return `${digits} ${unit[0]}`;
}

export const formattingFunctions: readonly FunctionDefinition[] = [
  format,
  scalar(
    'format_bytes',
    [asDouble],
    connectionText(11),
    () => (value) => inUnits(value, BYTE_UNITS, 'bytes', 4),
    NULLABLE,
  ),
  scalar(
    'format_pico_time',
    [asDouble],
    connectionText(11),
    () => (value) => inUnits(value, PICOSECOND_UNITS, 'ps', 3),
    NULLABLE,
  ),
];
