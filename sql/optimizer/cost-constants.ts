/** The prices from which every cost is computed. They are MySQL 5.7's, under the names in its cost tables. */
import type { SchemaChange } from '../../engine/dictionary.ts';
import type { Instance } from '../session/instance.ts';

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

const DEFAULT_COSTS: CostConstants = { ...DEFAULT_SERVER_COSTS, ...DEFAULT_ENGINE_COSTS };

/** A row of mysql.server_cost, or with `engine`, of mysql.engine_cost. */
export interface CostRow {
  readonly engine: { readonly name: string; readonly device: number } | null;
  readonly name: string;
  /** Null for the default. */
  readonly value: number | null;
  /** Seconds since 1970. */
  readonly updated: number;
  readonly comment: string | null;
}

const KIND = 'optimizer-costs';

const isCostName = (name: string): name is keyof CostConstants => Object.hasOwn(DEFAULT_COSTS, name);

export const defaultCost = (name: string): number | undefined => (isCostName(name) ? DEFAULT_COSTS[name] : undefined);

/** Undefined until the first FLUSH OPTIMIZER_COSTS. */
export const storedCosts = ({ engine }: Instance): readonly CostRow[] | undefined =>
  engine.dictionary.object(KIND, '', KIND)?.body as readonly CostRow[] | undefined;

export const storeCosts = (rows: readonly CostRow[], change: SchemaChange): void =>
  change.putObject({ kind: KIND, database: '', name: KIND, body: rows });

/** The prices in force on one server. */
export class CostTables {
  constants = DEFAULT_COSTS;
  private readonly instance: Instance;

  constructor(instance: Instance) {
    this.instance = instance;
    this.load();
  }

  /** A row for InnoDB overrides the one for `default`. Rows that mean nothing are logged and passed over, as in MySQL. */
  load(): void {
    const constants = { ...DEFAULT_COSTS };
    const engineOf = ({ engine }: CostRow): string => engine?.name.toLowerCase() ?? 'default';
    const rank = (row: CostRow): number => Number(engineOf(row) !== 'default');
    for (const row of (storedCosts(this.instance) ?? []).toSorted((left, right) => rank(left) - rank(right))) {
      const { engine, value } = row;
      const name = row.name.toLowerCase();
      if (value === null) continue;
      const isKnown = Object.hasOwn(engine === null ? DEFAULT_SERVER_COSTS : DEFAULT_ENGINE_COSTS, name);
      const isOurs = ['default', 'innodb'].includes(engineOf(row)) && (engine?.device ?? 0) === 0;
      if (isCostName(name) && isKnown && isOurs && value > 0) constants[name] = value;
      else this.instance.logger.warn(`The cost constant ${row.name} = ${value} is not valid, and has no effect`);
    }
    this.constants = constants;
  }
}

/** Costs closer than this are a tie, which the alternative considered first wins. */
const COST_TOLERANCE = 1e-9;

export const isCheaper = (cost: number, than: number): boolean => cost + cost * COST_TOLERANCE < than;

/** About what a materialised subquery or a weedout table keeps of a row. */
export const TEMPORARY_ROW_SIZE = 32;

export interface TemporaryTableCosts {
  readonly create: number;
  readonly row: number;
}

export function temporaryTableCosts(costs: CostConstants, bytes: number, memoryLimit: number): TemporaryTableCosts {
  return bytes < memoryLimit
    ? { create: costs.memory_temptable_create_cost, row: costs.memory_temptable_row_cost }
    : { create: costs.disk_temptable_create_cost, row: costs.disk_temptable_row_cost };
}
