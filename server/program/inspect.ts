import { parseArgs } from 'node:util';
import { inspectFile } from '../../engine/inspect.ts';
import { messageOf, StartupError } from '../startup-error.ts';

const USAGE = 'Usage: infimum inspect FILE [--page N]';

/** Describes an .ibd or redo file. The exit code is 1 if it is damaged. */
export function inspect(args: readonly string[]): void {
  try {
    const { positionals, values } = parseArgs({
      args: [...args],
      allowPositionals: true,
      options: { page: { type: 'string' } },
    });
    if (positionals.length !== 1 || !/^\d+$/.test(values.page ?? '0')) throw new Error(USAGE);
    const report = inspectFile(positionals[0], { page: values.page === undefined ? undefined : Number(values.page) });
    let step = report.next();
    for (; !step.done; step = report.next()) console.log(step.value);
    if (!step.value) process.exitCode = 1;
  } catch (error) {
    throw new StartupError(messageOf(error));
  }
}
