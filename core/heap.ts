/**
 * A process that fills the JavaScript heap is ended on the spot. So work that can grow asks here first, and fails
 * its own statement while there is still room.
 */
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { outOfMemory } from './errors/capacity.ts';

/** Shares of the heap's limit. The gap between them keeps collections rare. */
const COLLECT_ABOVE = 0.7;
const REFUSE_ABOVE = 0.55;
/** The limit counts the young generation, where nothing stays. */
const YOUNG_GENERATION = 48 * 2 ** 20;

/** Below this many bytes, an allocation is not worth the question. */
export const LARGE_ALLOCATION = 64 * 1024;

const caches = new Set<() => void>();

/** Has a cache emptied before work is refused. Returns a function that ends the arrangement. */
export function onHeapShortage(empty: () => void): () => void {
  caches.add(empty);
  return () => void caches.delete(empty);
}

function shareUsed(extraBytes: number): number {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return (used + extraBytes) / (limit - YOUNG_GENERATION);
}

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}

/** Garbage does not count: what a failed statement left behind must not fail the next. */
export function heapHasRoom(bytes = 0): boolean {
  if (shareUsed(bytes) < COLLECT_ABOVE) return true;
  for (const empty of caches) empty();
  collectGarbage();
  return shareUsed(bytes) < REFUSE_ABOVE;
}

export function requireHeap(bytes = 0): void {
  if (!heapHasRoom(bytes)) throw outOfMemory();
}

/** A repeated string takes no room until it is first read, when nobody asks. This makes it take its room now. */
export function materialized(text: string): string {
  if (text.length >= LARGE_ALLOCATION) Buffer.byteLength(text);
  return text;
}
