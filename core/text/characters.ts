/** MySQL counts characters, and JavaScript counts UTF-16 units. These helpers bridge the two. */

const SPACE = 0x20;
const SURROGATE = /[\ud800-\udfff]/;
const NON_ASCII = /[\x80-\uffff]/;

/** Beyond this length, a call into the runtime beats the pattern. */
const SHORT_TEXT = 32;

export const isAscii = (text: string): boolean =>
  text.length > SHORT_TEXT ? Buffer.byteLength(text) === text.length : !NON_ASCII.test(text);

export function characterLength(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (const _ of text) count++;
  return count;
}

/** The first `count` characters. */
export function leftCharacters(text: string, count: number): string {
  if (text.length <= count) return text;
  let end = 0;
  for (let taken = 0; taken < count && end < text.length; taken++) end += (text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1;
  return text.slice(0, end);
}

/** Removes spaces, and no other white space. */
export function trimTrailingSpaces(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === SPACE) end--;
  return end === text.length ? text : text.slice(0, end);
}

/** The order of code points, which is that of UTF-8's bytes but not of UTF-16's units. */
export function compareCodePoints(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left.charCodeAt(index) === right.charCodeAt(index)) continue;
    return (left.codePointAt(index) ?? 0) - (right.codePointAt(index) ?? 0);
  }
  return left.length - right.length;
}
