/** mysql.server_cost and engine_cost. FLUSH OPTIMIZER_COSTS stores their rows, and puts the values in force. */
import { DateTime } from '../../../core/temporal/date-time.ts';
import { SYSTEM_COLLATION } from '../../../core/text/collations.ts';
import { FLOAT, INT, temporalType, varcharType } from '../../../core/types/types.ts';
import type { SchemaChange } from '../../../engine/dictionary.ts';
import type { Values } from '../../executor/spill/row-store.ts';
import {
  type CostRow,
  DEFAULT_ENGINE_COSTS,
  DEFAULT_SERVER_COSTS,
  defaultCost,
  storeCosts,
  storedCosts,
} from '../../optimizer/cost-constants.ts';
import type { Instance } from '../../session/instance.ts';
import { WORD } from '../views/define.ts';
import { EditableTable, editableView, type Layout, systemColumn } from './editable-table.ts';

const COST_COLUMNS = [
  systemColumn('cost_name', WORD),
  systemColumn('cost_value', FLOAT, true),
  systemColumn('last_update', temporalType('timestamp', 0)),
  systemColumn('comment', varcharType(1024, SYSTEM_COLLATION), true),
  systemColumn('default_value', FLOAT, true),
];

const SERVER_COST: Layout = { name: 'server_cost', columns: COST_COLUMNS, key: [0] };

const ENGINE_COST: Layout = {
  name: 'engine_cost',
  columns: [systemColumn('engine_name', WORD), systemColumn('device_type', INT), ...COST_COLUMNS],
  key: [2, 0, 1],
};

function toValues({ engine, name, value, updated, comment }: CostRow): Values {
  const fallback = defaultCost(name);
  const costs = [
    name,
    value,
    DateTime.fromEpochSeconds(updated),
    comment,
    fallback === undefined ? null : Math.fround(fallback),
  ];
  return engine === null ? costs : [engine.name, engine.device, ...costs];
}

function toCostRow(values: Values): CostRow {
  const [name, value, updated, comment] = values.slice(-COST_COLUMNS.length);
  const engine = values.length > COST_COLUMNS.length ? { name: String(values[0]), device: Number(values[1]) } : null;
  return {
    engine,
    name: String(name),
    value: value as number | null,
    updated: (updated as DateTime).epochSeconds,
    comment: comment as string | null,
  };
}

export class EditableCosts {
  readonly server: EditableTable;
  readonly engine: EditableTable;

  constructor(instance: Instance) {
    const updated = Math.floor(instance.startedAt / 1000);
    const unset = (costs: object, engine: CostRow['engine']): CostRow[] =>
      Object.keys(costs).map((name) => ({ engine, name, value: null, updated, comment: null }));
    const rows = (): readonly CostRow[] =>
      storedCosts(instance) ?? [
        ...unset(DEFAULT_SERVER_COSTS, null),
        ...unset(DEFAULT_ENGINE_COSTS, { name: 'default', device: 0 }),
      ];
    this.server = new EditableTable(SERVER_COST, () =>
      rows()
        .filter(({ engine }) => engine === null)
        .map(toValues),
    );
    this.engine = new EditableTable(ENGINE_COST, () =>
      rows()
        .filter(({ engine }) => engine !== null)
        .map(toValues),
    );
  }

  /** Once the change commits, the stored rows differ from those that the edits hide, so the edits lapse. */
  store(change: SchemaChange): void {
    storeCosts([...this.server.rows(), ...this.engine.rows()].map(toCostRow), change);
  }
}

export const COST_VIEWS = [
  editableView(SERVER_COST, ({ instance }) => instance.components.get(EditableCosts).server),
  editableView(ENGINE_COST, ({ instance }) => instance.components.get(EditableCosts).engine),
];
