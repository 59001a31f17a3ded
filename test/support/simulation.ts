/** Time and chance that a seed replays. */
import type { Clock } from '../../core/clock.ts';

/** Numbers in [0, 1), from a 32-bit mixing generator. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
}

const START_OF_TIME = Date.UTC(2025, 0, 1);

/** A clock that moves only when a test moves it. */
export class SimulatedClock implements Clock {
  private elapsed = 0;
  private ready: (() => void)[] = [];
  private readonly timers = new Set<{ readonly due: number; readonly callback: () => void }>();

  now(): number {
    return START_OF_TIME + this.elapsed;
  }

  monotonic(): number {
    return this.elapsed;
  }

  after(milliseconds: number, callback: () => void): () => void {
    const timer = { due: this.elapsed + milliseconds, callback };
    this.timers.add(timer);
    return () => void this.timers.delete(timer);
  }

  soon(callback: () => void): void {
    this.ready.push(callback);
  }

  /** One turn of the event loop, which takes this long. Returns whether anything ran. */
  turn(milliseconds = 0): boolean {
    this.elapsed += milliseconds;
    const callbacks = this.ready;
    this.ready = [];
    for (const callback of callbacks) callback();
    const due = [...this.timers].filter((timer) => timer.due <= this.elapsed).sort((a, b) => a.due - b.due);
    for (const timer of due) if (this.timers.delete(timer)) timer.callback();
    return callbacks.length + due.length > 0;
  }

  /** Lets time pass, and then everything that it set off finish. */
  advance(milliseconds: number): void {
    this.turn(milliseconds);
    while (this.turn());
  }
}
