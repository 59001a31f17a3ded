/** Global transaction identifiers: a server's UUID and a number from 1. Sets of them are kept as intervals. */
import type { ByteReader } from './bytes/byte-reader.ts';
import type { ByteWriter } from './bytes/byte-writer.ts';
import { malformedGtid, malformedGtidSet } from './errors/replication.ts';

export interface Gtid {
  /** In lower case, with dashes. */
  readonly uuid: string;
  readonly number: number;
}

/** The end is past the last number. */
type Interval = [start: number, end: number];

const UUID_BYTES = 16;
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

export function uuidToBytes(uuid: string): Buffer {
  const bytes = Buffer.alloc(UUID_BYTES);
  bytes.write(uuid.replaceAll('-', ''), 'hex');
  return bytes;
}

export function readUuid(reader: ByteReader): string {
  return reader
    .bytes(UUID_BYTES)
    .toString('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export function parseGtid(text: string): Gtid {
  const [uuid, digits, ...rest] = text
    .toLowerCase()
    .split(':')
    .map((part) => part.trim());
  const number = Number(digits);
  if (!UUID.test(uuid) || rest.length > 0 || !/^[1-9]\d*$/.test(digits) || !Number.isSafeInteger(number))
    throw malformedGtid(text);
  return { uuid, number };
}

export function gtidText({ uuid, number }: Gtid): string {
  return `${uuid}:${number}`;
}

export class GtidSet {
  /** Each list is sorted and not empty, and its intervals do not touch. */
  private readonly intervals = new Map<string, Interval[]>();

  static parse(text: string): GtidSet {
    const set = new GtidSet();
    for (const item of text.toLowerCase().split(',')) {
      if (item.trim() === '') continue;
      const [uuid, ...ranges] = item.split(':').map((part) => part.trim());
      if (!UUID.test(uuid)) throw malformedGtidSet(text);
      for (const range of ranges) {
        const [, first, last = first] = /^(\d+)(?:\s*-\s*(\d+))?$/.exec(range) ?? [];
        if (!(Number(first) > 0 && Number.isSafeInteger(Number(last) + 1))) throw malformedGtidSet(text);
        set.addInterval(uuid, Number(first), Number(last) + 1);
      }
    }
    return set;
  }

  static read(reader: ByteReader): GtidSet {
    const set = new GtidSet();
    for (let servers = Number(reader.uint64()); servers > 0; servers--) {
      const uuid = readUuid(reader);
      for (let count = Number(reader.uint64()); count > 0; count--) {
        set.addInterval(uuid, Number(reader.uint64()), Number(reader.uint64()));
      }
    }
    return set;
  }

  get isEmpty(): boolean {
    return this.intervals.size === 0;
  }

  has({ uuid, number }: Gtid): boolean {
    return this.intervals.get(uuid)?.some(([start, end]) => start <= number && number < end) ?? false;
  }

  /** The number after the highest that a server has here. */
  nextNumber(uuid: string): number {
    return this.intervals.get(uuid)?.at(-1)?.[1] ?? 1;
  }

  add({ uuid, number }: Gtid): void {
    this.addInterval(uuid, number, number + 1);
  }

  addInterval(uuid: string, start: number, end: number): void {
    if (start >= end) return;
    const list = this.intervals.get(uuid) ?? [];
    const last = list.at(-1);
    if (last === undefined) this.intervals.set(uuid, [[start, end]]);
    else if (start > last[1]) list.push([start, end]);
    else if (start >= last[0]) last[1] = Math.max(last[1], end);
    else {
      const from = list.findIndex((interval) => interval[1] >= start);
      const to = list.findLastIndex((interval) => interval[0] <= end) + 1;
      const merged: Interval =
        from < to ? [Math.min(start, list[from][0]), Math.max(end, list[to - 1][1])] : [start, end];
      list.splice(from, to - from, merged);
    }
  }

  /** A new set of what is in either. */
  union(other: GtidSet): GtidSet {
    const result = new GtidSet();
    for (const [uuid, list] of [...this.intervals, ...other.intervals]) {
      for (const [start, end] of list) result.addInterval(uuid, start, end);
    }
    return result;
  }

  copy(): GtidSet {
    return this.union(new GtidSet());
  }

  subtract(other: GtidSet): GtidSet {
    const result = new GtidSet();
    for (const [uuid, list] of this.intervals) {
      const holes = other.intervals.get(uuid) ?? [];
      let hole = 0;
      for (const [start, end] of list) {
        let from = start;
        while (hole < holes.length && holes[hole][1] <= start) hole++;
        for (let at = hole; at < holes.length && holes[at][0] < end; at++) {
          result.addInterval(uuid, from, holes[at][0]);
          from = holes[at][1];
        }
        result.addInterval(uuid, from, end);
      }
    }
    return result;
  }

  isSubsetOf(other: GtidSet): boolean {
    return this.subtract(other).isEmpty;
  }

  /** The part that one server made. */
  ofServer(uuid: string): GtidSet {
    const result = new GtidSet();
    for (const [start, end] of this.intervals.get(uuid) ?? []) result.addInterval(uuid, start, end);
    return result;
  }

  write(writer: ByteWriter): void {
    writer.uint64(this.intervals.size);
    for (const [uuid, list] of this.sorted()) {
      writer.bytes(uuidToBytes(uuid));
      writer.uint64(list.length);
      for (const bound of list.flat()) writer.uint64(bound);
    }
  }

  toString(): string {
    const range = ([start, end]: Interval): string => (end === start + 1 ? `${start}` : `${start}-${end - 1}`);
    return this.sorted()
      .map(([uuid, list]) => [uuid, ...list.map(range)].join(':'))
      .join(',\n');
  }

  private sorted(): [string, Interval[]][] {
    return [...this.intervals].sort(([left], [right]) => (left < right ? -1 : 1));
  }
}
