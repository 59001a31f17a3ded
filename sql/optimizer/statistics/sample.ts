import { END, type Task, WAIT } from '../../../core/fiber.ts';
import { leftCharacters } from '../../../core/text/characters.ts';
import type { Row } from '../../../core/value.ts';
import type { Table } from '../../../engine/handler.ts';
import { EVERY_KEY } from '../../../engine/handler.ts';
import type { Session } from '../../session/session.ts';

export interface Sample {
  /** Each holds the sampled columns at their positions in the table. */
  readonly rows: readonly Row[];
  readonly tableRows: number;
}

const MOST_ROWS = 50_000;
/** Only so much of a string is kept, which bounds a sample's memory. */
const LONGEST_STRING = 256;

/** Reads the table once, and keeps a uniform sample. The choice is seeded, so the same rows give the same estimates. */
export function* sampleTable(table: Table, columns: readonly number[], session: Session): Task<Sample> {
  const row: Row = new Array(table.definition.columns.length + 1).fill(null);
  const cursor = table.openCursor(session.transaction, {
    index: table.indexes[0],
    row,
    firstSlot: 0,
    columns,
    lock: null,
    backward: false,
  });
  cursor.seekRange(EVERY_KEY);
  const rows: Row[] = [];
  let tableRows = 0;
  let state = 1;
  for (let step = cursor.next(); step !== END; step = cursor.next()) {
    if (step === WAIT) {
      yield session.fiber.takeParked();
      continue;
    }
    // Reservoir sampling, with the Park-Miller generator.
    state = (state * 48271) % 0x7fffffff;
    const place = tableRows < MOST_ROWS ? tableRows : state % (tableRows + 1);
    if (place < MOST_ROWS)
      rows[place] = row.map((value) => (typeof value === 'string' ? leftCharacters(value, LONGEST_STRING) : value));
    tableRows++;
  }
  return { rows, tableRows };
}

/** The distinct values among all rows, from those among `size` sampled ones and how many were met once (Haas and Stokes). */
export function estimateDistinct(size: number, samplingRate: number, distinct: number, singles: number): number {
  return size === 0 ? 1 : (distinct * size) / (size - singles + singles * samplingRate);
}
