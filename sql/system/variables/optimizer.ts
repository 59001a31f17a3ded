import { notSupported } from '../../../core/errors/mysql-error.ts';
import { both } from './declaration.ts';
import { integer, switches, UINT32_MAX, UNLIMITED } from './domains.ts';

/** MySQL's switches in its order, then this server's own. docs/optimizer.md says what each does. */
const OPTIMIZER_SWITCHES = {
  index_merge: true,
  index_merge_union: true,
  index_merge_sort_union: true,
  index_merge_intersection: true,
  engine_condition_pushdown: true,
  index_condition_pushdown: true,
  mrr: true,
  mrr_cost_based: true,
  block_nested_loop: true,
  batched_key_access: false,
  materialization: true,
  semijoin: true,
  loosescan: true,
  firstmatch: true,
  duplicateweedout: true,
  subquery_materialization_cost_based: true,
  use_index_extensions: true,
  condition_fanout_filter: true,
  derived_merge: true,
  use_invisible_indexes: false,
  skip_scan: true,
  hash_join: true,
  subquery_to_derived: false,
  prefer_ordering_index: true,
  hypergraph_optimizer: false,
  derived_condition_pushdown: true,
  row_ranges: false,
};

export type OptimizerSwitches = Readonly<typeof OPTIMIZER_SWITCHES>;

export const optimizerVariables = {
  optimizer_switch: both(switches(OPTIMIZER_SWITCHES), 'default', 'The strategies that the optimizer may use.', {
    check(_session: unknown, value: OptimizerSwitches): void {
      if (value.hypergraph_optimizer) throw notSupported('the hypergraph optimizer');
    },
  }),
  optimizer_search_depth: both(
    integer(0, 62),
    '62',
    'Tables that the join search looks ahead before it fixes the next one. 0 lets it choose.',
  ),
  optimizer_prune_level: both(integer(0, 1), '1', 'Whether the join search skips orders that look unpromising.'),
  eq_range_index_dive_limit: both(
    integer(0, UINT32_MAX),
    '200',
    'Equality ranges from which rows are estimated by statistics instead of dives. 0 always dives.',
  ),
  max_seeks_for_key: both(
    integer(1, UNLIMITED),
    '18446744073709551615',
    'The most pages that a lookup is assumed to read.',
  ),
  range_optimizer_max_mem_size: both(
    integer(0, UNLIMITED),
    '8M',
    "Bytes for working out one index's ranges, beyond which they are made coarser. 0 allows the most, 256M.",
  ),
  optimizer_trace: both(
    switches({ enabled: false, one_line: false }),
    'default',
    'Whether information_schema.OPTIMIZER_TRACE records how statements are planned.',
  ),
  optimizer_trace_max_mem_size: both(integer(0, UNLIMITED), '1M', 'Bytes of a trace that are kept.'),
};
