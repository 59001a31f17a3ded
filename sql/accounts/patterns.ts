/** The patterns in accounts' hosts and in database grants: `%` is any text, `_` any character, and `\` escapes. */
import { isIPv4 } from 'node:net';

const TOKENS = /\\.|./gsu;
const IPV4_BITS = 32;

/** Wildcards are numbers, so that no character is taken for one. */
const ANY_TEXT = 0;
const ANY_CHARACTER = 1;
type Token = string | typeof ANY_TEXT | typeof ANY_CHARACTER;

function tokensOf(pattern: string): Token[] {
  return (pattern.match(TOKENS) ?? []).map((token: string): Token => {
    if (token === '%' || token === '_') return token === '%' ? ANY_TEXT : ANY_CHARACTER;
    return token.length > 1 && token.startsWith('\\') ? token.slice(1) : token;
  });
}

function matchesTokens(pattern: readonly Token[], text: readonly Token[]): boolean {
  // reached[n]: the pattern so far can match the first n tokens.
  let reached = [true, ...text.map(() => false)];
  for (const token of pattern) {
    const before = reached;
    const first = before.indexOf(true);
    if (first < 0) return false;
    const takes = (other: Token): boolean => (token === ANY_CHARACTER ? other !== ANY_TEXT : other === token);
    reached = before.map((_, at) =>
      token === ANY_TEXT ? at >= first : at > 0 && before[at - 1] && takes(text[at - 1]),
    );
  }
  return reached[text.length];
}

export function matchesPattern(pattern: string, text: string): boolean {
  return (pattern === text && !pattern.includes('\\')) || matchesTokens(tokensOf(pattern), [...text]);
}

/** Whether `wider` matches all that `narrower` does. */
export function coversPattern(wider: string, narrower: string): boolean {
  return matchesTokens(tokensOf(wider), tokensOf(narrower));
}

/** A pattern that matches only this name. */
export function escapePattern(name: string): string {
  return name.replace(/[\\%_]/g, '\\$&');
}

/** Orders patterns so that the one that MySQL would choose comes first: names, then longer prefixes, then `%`. */
export function compareSpecificity(left: string, right: string): number {
  return specificity(right) - specificity(left);
}

function specificity(pattern: string): number {
  if (pattern === '' || pattern === '%') return pattern.length - 2;
  const wildcard = tokensOf(pattern).findIndex((token) => typeof token !== 'string');
  if (wildcard >= 0) return wildcard;
  return Number.MAX_SAFE_INTEGER - Number(pattern.includes('/'));
}

/** Also takes `10.0.0.0/8` and `10.0.0.0/255.0.0.0`. The empty pattern is any host. */
export function matchesHost(pattern: string, host: string): boolean {
  const [network, mask] = pattern.split('/');
  if (mask === undefined) return pattern === '' || matchesPattern(pattern, host.toLowerCase());
  if (!isIPv4(network) || !isIPv4(host)) return false;
  if (isIPv4(mask)) return (toBits(host) & toBits(mask)) === toBits(network);
  const length = /^\d+$/.test(mask) ? Number(mask) : 0;
  return length >= 1 && length <= IPV4_BITS && (toBits(host) & (-1 << (IPV4_BITS - length))) === toBits(network);
}

function toBits(address: string): number {
  return address.split('.').reduce((bits, part) => (bits << 8) | Number(part), 0);
}
