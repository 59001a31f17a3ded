import { useEffect, useRef, useState } from 'preact/hooks';
import type { Failure } from '../server/http/workbench/api.ts';
import { asFailure } from './client.ts';

export interface Remote<T> {
  /** The last answer, which stays while the next one loads. */
  readonly value: T | null;
  readonly failure: Failure | null;
  readonly loading: boolean;
  /** Only the newest request's answer counts. */
  load(request: () => Promise<T>): Promise<T | null>;
  clear(): void;
}

const IDLE = { value: null, failure: null, loading: false };

export function useRemote<T>(): Remote<T> {
  const [state, setState] = useState<Pick<Remote<T>, 'value' | 'failure' | 'loading'>>(IDLE);
  const newest = useRef(0);
  return {
    ...state,
    async load(request: () => Promise<T>): Promise<T | null> {
      const turn = ++newest.current;
      setState((before) => ({ ...before, loading: true }));
      const after = await request().then(
        (value) => ({ ...IDLE, value }),
        (thrown) => ({ ...IDLE, failure: asFailure(thrown) }),
      );
      if (turn !== newest.current) return null;
      setState(after);
      return after.value;
    },
    clear(): void {
      newest.current++;
      setState(IDLE);
    },
  };
}

/** Always holds the newest value, for a callback that outlives the render. */
export function useLatest<T>(value: T): { readonly current: T } {
  const latest = useRef(value);
  latest.current = value;
  return latest;
}

/** Calls at once, and then that long after each call has ended. Null stops it. */
export function usePolling(milliseconds: number | null, poll: () => Promise<unknown>): void {
  const latest = useLatest(poll);
  useEffect(() => {
    if (milliseconds === null) return undefined;
    let timer = 0;
    let stopped = false;
    const turn = async (): Promise<void> => {
      await latest.current();
      if (!stopped) timer = setTimeout(turn, milliseconds);
    };
    void turn();
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, [milliseconds, latest]);
}

/** Text that survives a reload of the tab. */
export function useStoredText(name: string, initial: string): [string, (text: string) => void] {
  const key = `infimum.${name}`;
  const [text, setText] = useState(() => sessionStorage.getItem(key) ?? initial);
  const store = (changed: string): void => {
    setText(changed);
    try {
      sessionStorage.setItem(key, changed);
    } catch {
      // A script that is too long to store is still fine to run.
    }
  };
  return [text, store];
}
