import { setFlagsFromString } from 'node:v8';

const V8_FLAGS = [
  // After one large sort, V8 would take every row that is held back for long-lived, and allocate it among the old
  // objects. Short sorts then run at half their speed, for good.
  '--no-allocation-site-pretenuring',
  // Shrinking an idle heap discards compiled code too, and a server is often idle for a few seconds.
  '--gc-memory-reducer-start-delay-ms=120000',
  // The young generation goes to its full size at once, where each doubling would copy what a statement holds.
  '--semi-space-growth-factor=16',
  // Code is discarded with the last object of a shape that it knows, as when the last client of a kind has left.
  '--retain-maps-for-n-gc=100',
  // The planner is full of `map` and `filter`, whose inlined forms are slow to compile and soon discarded.
  '--no-turbo-inline-array-builtins',
  // Few young objects survive, so waking helper threads only lengthens the pause.
  '--no-parallel-scavenge',
];

/** The flags hold for the whole process, so only the program sets them, and not the embedding API. */
export function tuneRuntime(): void {
  for (const flag of V8_FLAGS) setFlagsFromString(flag);
}
