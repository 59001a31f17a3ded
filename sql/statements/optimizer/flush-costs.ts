import type { Task } from '../../../core/fiber.ts';
import { CostTables } from '../../optimizer/cost-constants.ts';
import type { Session } from '../../session/session.ts';
import { EditableCosts } from '../../system/editable/costs.ts';
import { changeSchema } from '../ddl/schema-change.ts';

/** FLUSH OPTIMIZER_COSTS. */
export function* flushCosts(session: Session): Task<void> {
  const { instance } = session;
  yield* changeSchema(session, (change) => instance.components.get(EditableCosts).store(change), null);
  instance.components.get(CostTables).load();
  instance.planVersion++;
}
