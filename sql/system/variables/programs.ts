/** Variables of stored programs. */
import { EventBoard } from '../../programs/event-board.ts';
import { both, global, KEEPS_PLANS } from './declaration.ts';
import { boolean, choice, integer } from './domains.ts';

export const programVariables = {
  max_sp_recursion_depth: both(
    integer(0, 255),
    '0',
    'How many times a procedure may be running inside itself.',
    KEEPS_PLANS,
  ),
  log_bin_trust_function_creators: global(
    boolean,
    'OFF',
    'Lets any account with the privilege create any function or trigger while the binlog is on.',
    KEEPS_PLANS,
  ),
  event_scheduler: global(choice('OFF', 'ON', 'DISABLED'), 'ON', 'Whether scheduled events run.', {
    keepsPlans: true,
    changed: ({ instance }): void => instance.components.get(EventBoard).onChange?.(),
  }),
};
