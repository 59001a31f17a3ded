/** JSON paths, such as `$.items[last].name`, `$[1 to 3]` and `$**.id`. */
import { invalidJsonPath } from '../errors/values.ts';
import { isJsonArray, isJsonObject, type JsonValue } from './json.ts';
import { parseJson } from './json-parser.ts';

/** `[2]`, or `[last - 2]` when counted from the end. */
export interface ArrayIndex {
  readonly offset: number;
  readonly fromEnd: boolean;
}

export type PathLeg =
  | { readonly kind: 'member'; readonly name: string }
  | { readonly kind: 'cell'; readonly index: ArrayIndex }
  | { readonly kind: 'range'; readonly first: ArrayIndex; readonly last: ArrayIndex }
  | { readonly kind: 'any-member' | 'any-cell' | 'descendants' };

export type JsonPath = readonly PathLeg[];

/** A value, and the way to it from the root. */
export interface JsonMatch {
  readonly value: JsonValue;
  readonly parent: JsonMatch | null;
  readonly key: string | number;
}

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u;
const LARGEST_INDEX = 2 ** 32 - 1;

class PathParser {
  private readonly text: string;
  private at = 0;

  constructor(text: string) {
    this.text = text;
  }

  path(): JsonPath {
    if (!this.match(/\s*\$\s*/y)) this.fail(1);
    const legs: PathLeg[] = [];
    while (this.at < this.text.length) {
      legs.push(this.leg());
      this.match(/\s*/y);
    }
    if (legs.at(-1)?.kind === 'descendants') this.fail();
    return legs;
  }

  private leg(): PathLeg {
    if (this.match(/\.\s*/y)) return this.match(/\*/y) ? { kind: 'any-member' } : { kind: 'member', name: this.name() };
    if (this.match(/\*\*(?!\*)/y)) return { kind: 'descendants' };
    if (!this.match(/\[\s*/y)) this.fail();
    const leg = this.cells();
    if (!this.match(/\s*\]/y)) this.fail();
    return leg;
  }

  private name(): string {
    const quoted = this.match(/"(?:[^"\\]|\\.)*"/sy);
    const name = quoted ? parseJson(quoted) : this.match(/[^\s.[*]+/y);
    return typeof name === 'string' && (quoted || IDENTIFIER.test(name)) ? name : this.fail();
  }

  private cells(): PathLeg {
    if (this.match(/\*/y)) return { kind: 'any-cell' };
    const first = this.index();
    if (!this.match(/\s+to\s+/y)) return { kind: 'cell', index: first };
    const last = this.index();
    if (first.fromEnd === last.fromEnd && position(first, 0) > position(last, 0)) this.fail();
    return { kind: 'range', first, last };
  }

  private index(): ArrayIndex {
    const fromEnd = this.match(/last/y) !== '';
    if (fromEnd && !this.match(/\s*-\s*/y)) return { offset: 0, fromEnd };
    const digits = this.match(/\d+/y);
    return digits !== '' && Number(digits) <= LARGEST_INDEX ? { offset: Number(digits), fromEnd } : this.fail();
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const matched = pattern.exec(this.text)?.[0] ?? '';
    this.at += matched.length;
    return matched;
  }

  private fail(at = this.at): never {
    throw invalidJsonPath(at);
  }
}

export const parseJsonPath = (text: string): JsonPath => new PathParser(text).path();

/** May lie outside the array, on either side. */
export function position({ offset, fromEnd }: ArrayIndex, length: number): number {
  return fromEnd ? length - 1 - offset : offset;
}

export const canMatchMany = (path: JsonPath): boolean => path.some(({ kind }) => kind !== 'member' && kind !== 'cell');

function children(parent: JsonMatch): JsonMatch[] {
  const { value } = parent;
  if (isJsonArray(value)) return value.map((element, key) => ({ value: element, parent, key }));
  return isJsonObject(value) ? Array.from(value, ([key, member]) => ({ value: member, parent, key })) : [];
}

/** The match itself, and then all below it, in the document's order. */
export function descendants(match: JsonMatch): JsonMatch[] {
  return [match, ...children(match).flatMap(descendants)];
}

/** Where cells are asked of what is no array, it acts as an array of itself. */
function cellsBetween(parent: JsonMatch, first: ArrayIndex, last: ArrayIndex): JsonMatch[] {
  const { value } = parent;
  const length = isJsonArray(value) ? value.length : 1;
  const end = Math.min(position(last, length) + 1, length);
  const cells: JsonMatch[] = [];
  for (let key = Math.max(position(first, length), 0); key < end; key++) {
    cells.push(isJsonArray(value) ? { value: value[key], parent, key } : parent);
  }
  return cells;
}

function follow(parent: JsonMatch, leg: PathLeg): JsonMatch[] {
  const { value } = parent;
  if (leg.kind === 'member') {
    const member = isJsonObject(value) ? value.get(leg.name) : undefined;
    return member === undefined ? [] : [{ value: member, parent, key: leg.name }];
  }
  if (leg.kind === 'cell') return cellsBetween(parent, leg.index, leg.index);
  if (leg.kind === 'range') return cellsBetween(parent, leg.first, leg.last);
  if (leg.kind === 'descendants') return descendants(parent);
  return isJsonArray(value) === (leg.kind === 'any-cell') ? children(parent) : [];
}

/** The path that leads to exactly this match. */
export function locationOf({ parent, key }: JsonMatch): string {
  if (parent === null) return '$';
  if (typeof key === 'number') return `${locationOf(parent)}[${key}]`;
  return `${locationOf(parent)}.${IDENTIFIER.test(key) ? key : JSON.stringify(key)}`;
}

export function matchJsonPath(document: JsonValue, path: JsonPath): JsonMatch[] {
  let matches: JsonMatch[] = [{ value: document, parent: null, key: 0 }];
  let mayRepeat = false;
  for (const leg of path) {
    matches = matches.length === 1 ? follow(matches[0], leg) : matches.flatMap((match) => follow(match, leg));
    if (mayRepeat) matches = [...new Map(matches.map((match) => [locationOf(match), match])).values()];
    mayRepeat ||= leg.kind === 'descendants';
  }
  return matches;
}

export function findJsonValues(document: JsonValue, path: JsonPath): JsonValue[] {
  return matchJsonPath(document, path).map((match) => match.value);
}
