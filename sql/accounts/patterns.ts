/** The patterns in accounts' hosts and in database grants: `%` is any text, `_` any character, and `\` escapes. */
import { isIPv4 } from 'node:net';

const TOKENS = /\\.|./gsu;
const IPV4_BITS = 32;

export function matchesPattern(pattern: string, text: string): boolean {
  if (pattern === text && !pattern.includes('\\')) return true;
  const characters = [...text];
  // reached[n]: the pattern so far can match the first n characters.
  let reached = [true, ...characters.map(() => false)];
  for (const token of pattern.match(TOKENS) ?? []) {
    const before = reached;
    const first = before.indexOf(true);
    if (first < 0) return false;
    const literal = token.length > 1 && token.startsWith('\\') ? token.slice(1) : token;
    reached = before.map((_, at) =>
      token === '%' ? at >= first : at > 0 && before[at - 1] && (token === '_' || characters[at - 1] === literal),
    );
  }
  return reached[characters.length];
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
  const wildcard = (pattern.match(TOKENS) ?? []).findIndex((token: string) => token === '%' || token === '_');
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
