import * as errors from '../errors/values.ts';
import type { ConversionContext } from './conversion-context.ts';

/** Reports what went wrong in storing to one column. A strict statement throws; any other goes on with a warning. */
export class ColumnFaults {
  readonly context: ConversionContext;
  readonly column: string;

  constructor(column: string, context: ConversionContext) {
    this.context = context;
    this.column = column;
  }

  outOfRange(): void {
    this.context.warn(errors.outOfRangeForColumn(this.column, this.context.rowNumber));
  }

  truncated(): void {
    this.context.warn(errors.dataTruncated(this.column, this.context.rowNumber));
  }

  /** A loss that even a strict statement accepts. */
  rounded(): void {
    this.context.note(errors.dataTruncated(this.column, this.context.rowNumber));
  }

  tooLong(): void {
    if (this.context.abortsOnWarning) this.context.warn(errors.dataTooLong(this.column, this.context.rowNumber));
    else this.truncated();
  }

  incorrect(typeName: string, text: string): void {
    this.context.warn(errors.incorrectValueForColumn(typeName, text, this.column, this.context.rowNumber));
  }

  /** Only a strict statement quotes the value. */
  incorrectTemporal(typeName: string, text: string, fault: 'truncated' | 'outOfRange' | 'rounded'): void {
    if (!this.context.abortsOnWarning) {
      this[fault]();
      return;
    }
    const error = errors.incorrectTemporalForColumn(typeName, text, this.column, this.context.rowNumber);
    if (fault === 'rounded') this.context.note(error);
    else this.context.warn(error);
  }
}
