import { resolve } from 'node:path';
import { destination, pino, stdTimeFunctions } from 'pino';
import type { Logger } from '../../engine/engine.ts';
import type { GlobalVariables } from '../../sql/system/variables/variables.ts';
import { messageOf, StartupError } from '../startup-error.ts';

const STANDARD_ERROR = 2;
const ERRORS_ONLY = 1;

/** Writes at once, so that the last words of a server that stops are not lost. */
export function createLogger(globals: GlobalVariables): Logger {
  const log = pino(
    { base: null, timestamp: stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    openLog(globals.log_error),
  );
  const unlessQuiet =
    (level: 'info' | 'warn') =>
    (message: string): void => {
      if (globals.log_error_verbosity > ERRORS_ONLY) log[level](message);
    };
  return { info: unlessQuiet('info'), warn: unlessQuiet('warn'), error: (message) => log.error(message) };
}

function openLog(path: string): ReturnType<typeof destination> {
  try {
    return destination({ dest: path === 'stderr' || path === '' ? STANDARD_ERROR : resolve(path), sync: true });
  } catch (error) {
    throw new StartupError(`Cannot write the log to ${path}: ${messageOf(error)}`);
  }
}
