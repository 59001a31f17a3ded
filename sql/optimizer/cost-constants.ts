/** The prices from which every cost is computed. They are MySQL 5.7's, under the names in its cost tables. */

export const DEFAULT_SERVER_COSTS = {
  disk_temptable_create_cost: 40,
  disk_temptable_row_cost: 1,
  key_compare_cost: 0.1,
  memory_temptable_create_cost: 2,
  memory_temptable_row_cost: 0.2,
  row_evaluate_cost: 0.2,
};

export const DEFAULT_ENGINE_COSTS = {
  io_block_read_cost: 1,
  memory_block_read_cost: 1,
};

export type CostConstants = Readonly<typeof DEFAULT_SERVER_COSTS & typeof DEFAULT_ENGINE_COSTS>;

export const DEFAULT_COSTS: CostConstants = { ...DEFAULT_SERVER_COSTS, ...DEFAULT_ENGINE_COSTS };

/** The prices in force on one server. */
export class CostTables {
  constants = DEFAULT_COSTS;
}

/** Costs closer than this are a tie, which the alternative considered first wins. */
const COST_TOLERANCE = 1e-9;

export const isCheaper = (cost: number, than: number): boolean => cost + cost * COST_TOLERANCE < than;

export interface TemporaryTableCosts {
  readonly create: number;
  readonly row: number;
}

export function temporaryTableCosts(costs: CostConstants, bytes: number, memoryLimit: number): TemporaryTableCosts {
  return bytes < memoryLimit
    ? { create: costs.memory_temptable_create_cost, row: costs.memory_temptable_row_cost }
    : { create: costs.disk_temptable_create_cost, row: costs.disk_temptable_row_cost };
}
