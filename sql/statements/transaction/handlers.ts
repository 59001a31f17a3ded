import type { Task } from '../../../core/fiber.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { StatementHandlers } from '../handler.ts';
import { begin, end } from './boundaries.ts';
import { showEngine } from './engine-status.ts';
import { flushTables, lockTables, unlockTables } from './lock-tables.ts';
import { xaCommit, xaEnd, xaPrepare, xaRecover, xaRollback, xaStart } from './xa.ts';

export const transactionStatements: StatementHandlers = {
  begin: { run: begin },
  commit: { run: end },
  rollback: { run: end },
  savepoint: {
    run({ name }, { control }): Outcome {
      control.setSavepoint(name);
      return NOTHING_CHANGED;
    },
  },
  'rollback-to-savepoint': {
    *run({ name }, { control }): Task<Outcome> {
      yield* control.rollbackToSavepoint(name);
      return NOTHING_CHANGED;
    },
  },
  'release-savepoint': {
    run({ name }, { control }): Outcome {
      control.releaseSavepoint(name);
      return NOTHING_CHANGED;
    },
  },
  'lock-tables': { run: lockTables },
  'unlock-tables': { run: unlockTables },
  'flush-tables': { commitsImplicitly: true, run: flushTables },
  'lock-instance': {
    *run(_, { access, control }): Task<Outcome> {
      access.requireGlobal('BACKUP_ADMIN');
      yield* control.explicitLocks.takeBackupLock();
      return NOTHING_CHANGED;
    },
  },
  'unlock-instance': {
    run(_, { control }): Outcome {
      control.explicitLocks.releaseBackupLock();
      return NOTHING_CHANGED;
    },
  },
  'xa-start': { run: xaStart },
  'xa-end': { run: xaEnd },
  'xa-prepare': { run: xaPrepare },
  'xa-commit': { run: xaCommit },
  'xa-rollback': { run: xaRollback },
  'xa-recover': { run: xaRecover },
  'show-engine': { run: showEngine },
};
