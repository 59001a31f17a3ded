/** Makes expressions that nobody wrote, such as the condition of a USING join. */
import { present } from '../../core/assert.ts';
import type { Call, Expression } from '../resolver/expression.ts';
import type { Session } from '../session/session.ts';
import { bindCall } from './call.ts';
import { findFunction } from './registry.ts';

export { constant, keyword } from './constants.ts';

export function call(name: string, args: readonly Expression[], session: Session): Call {
  return bindCall(present(findFunction(name), `the function ${name}`), args, session);
}
