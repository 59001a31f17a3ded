/**
 * Which transactions had committed at one moment.
 *
 *   ids:   ... all seen ... | seen unless in `activeIds` | ... none seen ...
 *                      firstActiveId                   nextId
 *
 * Commit numbers come from the same counter as ids, so the view also sees exactly the commits numbered below `nextId`.
 */
export class ReadView {
  firstActiveId = 0;
  nextId = 0;
  /** The view's own transaction, whose changes it sees; 0 while that has written nothing. */
  ownId = 0;
  /** Sorted, shared between views, and never changed. */
  activeIds: readonly number[] = [];

  reset(activeIds: readonly number[], nextId: number, ownId: number): void {
    this.activeIds = activeIds;
    this.firstActiveId = activeIds.length > 0 ? activeIds[0] : nextId;
    this.nextId = nextId;
    this.ownId = ownId;
  }

  sees(transactionId: number): boolean {
    if (transactionId < this.firstActiveId || transactionId === this.ownId) return true;
    if (transactionId >= this.nextId) return false;
    const ids = this.activeIds;
    let low = 0;
    for (let high = ids.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (ids[middle] < transactionId) low = middle + 1;
      else high = middle;
    }
    return low === ids.length || ids[low] !== transactionId;
  }
}
