/**
 * Logarithms and powers, rounded to the nearest double as the C library under MySQL rounds them. V8's own are often one
 * bit off, which shows: its LN(3) ends in 096, not 098. These work on pairs of doubles, which hold twice the digits.
 */

/** The number `high + low`, where `low` is too small to change `high`. */
type Pair = readonly [high: number, low: number];

const LN_2: Pair = [Math.LN2, 2.3190468138462996e-17];
/** Splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
/** Beyond these sizes the halves overflow or lose bits, and V8's answer stands. */
const SMALLEST = 1e-290;
const LARGEST = 1e290;
const SERIES_TERMS = 15;
/** Only the first terms of the series are large enough to need pairs. */
const PRECISE_TERMS = 4;

const isModerate = (value: number): boolean => value > SMALLEST && value < LARGEST;

function exactSum(a: number, b: number): Pair {
  const sum = a + b;
  const fromB = sum - a;
  return [sum, a - (sum - fromB) + (b - fromB)];
}

const upperHalf = (value: number): number => SPLITTER * value - (SPLITTER * value - value);

function exactProduct(a: number, b: number): Pair {
  const product = a * b;
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return [product, aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh)];
}

function add(a: Pair, b: Pair): Pair {
  const sum = exactSum(a[0], b[0]);
  return exactSum(sum[0], sum[1] + a[1] + b[1]);
}

function multiply(a: Pair, b: Pair): Pair {
  const product = exactProduct(a[0], b[0]);
  return exactSum(product[0], product[1] + a[0] * b[1] + a[1] * b[0]);
}

function divide(a: number, b: Pair): Pair {
  const quotient = a / b[0];
  return exactSum(quotient, add([a, 0], multiply(b, [-quotient, 0]))[0] / b[0]);
}

const COEFFICIENTS = Array.from({ length: SERIES_TERMS }, (_, term) => divide(2, [2 * term + 1, 0]));

/** With x = m * 2^k and z = (m - 1) / (m + 1): ln x = k ln 2 + 2 (z + z^3/3 + z^5/5 + ...). */
function logarithmPair(value: number): Pair {
  const exponent = Math.round(Math.log2(value));
  const mantissa = value / 2 ** exponent;
  const z = divide(mantissa - 1, exactSum(mantissa, 1));
  const square = multiply(z, z);
  let tail = 0;
  for (let term = SERIES_TERMS - 1; term >= PRECISE_TERMS; term--) tail = tail * square[0] + COEFFICIENTS[term][0];
  let series: Pair = [tail, 0];
  for (let term = PRECISE_TERMS - 1; term >= 0; term--) series = add(multiply(series, square), COEFFICIENTS[term]);
  return add(multiply(LN_2, [exponent, 0]), multiply(series, z));
}

/** Corrects an estimate of e^exponent by how far its logarithm is off. */
function refined(estimate: number, exponent: Pair): number {
  const [high, low] = logarithmPair(estimate);
  return estimate + estimate * add(exponent, [-high, -low])[0];
}

export const naturalLogarithm = (value: number): number =>
  isModerate(value) ? logarithmPair(value)[0] : Math.log(value);

export function exponential(exponent: number): number {
  const estimate = Math.exp(exponent);
  return isModerate(estimate) ? refined(estimate, [exponent, 0]) : estimate;
}

export function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  const estimate = base ** exponent;
  if (![base, exponent, estimate].every((value) => isModerate(Math.abs(value)))) return estimate;
  return Math.sign(estimate) * refined(Math.abs(estimate), multiply(logarithmPair(Math.abs(base)), [exponent, 0]));
}
