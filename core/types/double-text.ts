/** How MySQL prints approximate numbers. */
import { Decimal } from '../decimal/decimal.ts';

const FLOAT_DIGITS = 6;
/** Within these powers of ten, a number is written out in full. */
const SMALLEST_PLAIN_EXPONENT = -15;
const LARGEST_PLAIN_EXPONENT = 14;
/** Short of room, a fraction down to this size is rounded to a whole number. */
const SMALLEST_ROUNDED_FRACTION = 1e-3;

/** The shortest digits that read back as the same double. */
export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-6 && size < 1e15) return String(value);
  if (size === 0) return Object.is(value, -0) ? '-0' : '0';
  const [mantissa, exponentText] = value.toExponential().split('e');
  const exponent = Number(exponentText);
  const plain = exponent >= SMALLEST_PLAIN_EXPONENT && (exponent <= LARGEST_PLAIN_EXPONENT || !Number.isInteger(value));
  return plain ? Decimal.fromNumber(value).toString() : `${mantissa}e${exponent}`;
}

/** The most digits that `toExponential` gives: enough to show that a double is exactly a half. */
const ALL_DIGITS = 100;

/** Rounds to so many significant digits, and an exact half to the even one. */
function significant(value: number, digits: number): number {
  const longer = value.toExponential(digits);
  const isEvenAndHalf =
    /[02468]\.?5e/.test(longer) && /^0+e/.test(value.toExponential(ALL_DIGITS).slice(longer.indexOf('e')));
  return Number(isEvenAndHalf ? longer.replace('5e', 'e') : value.toPrecision(digits));
}

/** A FLOAT shows six significant digits. */
export function formatFloat(value: number): string {
  return formatDouble(value === 0 ? value : significant(value, FLOAT_DIGITS));
}

/** With exactly `scale` digits after the point, and never an exponent. */
export function formatFixed(value: number, scale: number): string {
  const shortest = Decimal.fromNumber(value);
  if (shortest.scale <= scale) return shortest.round(scale).toString();
  // toFixed rounds the double's exact value, as MySQL does, but takes an exact half away from zero and not to even.
  const isHalf = shortest.scale === scale + 1 && Number.isInteger(value * 2 ** (scale + 1));
  const down = shortest.round(scale, 'truncate');
  return isHalf && down.unscaled % 2n === 0n ? down.toString() : value.toFixed(scale);
}

/** As many digits as fit in `width` characters. The result is longer if not even one does. */
export function formatDoubleWithin(value: number, width: number): string {
  const full = formatDouble(value);
  if (full.length <= width) return full;
  for (let digits = Math.min(width, 17); digits > 0; digits--) {
    const rounded = significant(value, digits);
    if (!Number.isFinite(rounded)) continue;
    const forms = [Decimal.fromNumber(rounded).toString(), rounded.toExponential().replace('+', '')];
    const fitting = forms.find((form) => form.length <= width);
    if (fitting !== undefined) return fitting;
  }
  const isFraction = Math.abs(value) >= SMALLEST_ROUNDED_FRACTION && Math.abs(value) < 1;
  return isFraction ? String(roundHalfEven(value) + 0) : value.toExponential(0).replace('+', '');
}

/** Rounds to the nearest whole number, and a half to the even one, as C's `rint` does. */
export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}
