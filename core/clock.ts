/** Time is injected, so that a seed replays a simulation. */
export interface Clock {
  /** Milliseconds since 1970, with a fraction. */
  now(): number;
  /** Milliseconds that never go back. */
  monotonic(): number;
  /** Calls back after a delay, unless the returned function is called first. */
  after(milliseconds: number, callback: () => void): () => void;
  /** Calls back once pending I/O has had its turn. */
  soon(callback: () => void): void;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now(): number {
    const precise = performance.timeOrigin + performance.now();
    const wall = Date.now();
    // The precise clock does not follow a wall clock that was set, or a machine that slept.
    return Math.abs(precise - wall) < 2 ? precise : wall;
  },
  monotonic: (): number => performance.now(),
  after(milliseconds: number, callback: () => void): () => void {
    let timer: NodeJS.Timeout;
    const arm = (left: number): void => {
      timer =
        left > LONGEST_TIMER_MS
          ? setTimeout(arm, LONGEST_TIMER_MS, left - LONGEST_TIMER_MS)
          : setTimeout(callback, left);
    };
    arm(milliseconds);
    return () => clearTimeout(timer);
  },
  soon(callback: () => void): void {
    setImmediate(callback);
  },
};

/** Milliseconds since 1970 as `2024-01-31 09:30:00`, in UTC. */
export const utcText = (time: number): string => new Date(time).toISOString().slice(0, 19).replace('T', ' ');
