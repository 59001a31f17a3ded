/**
 * The layout of an undo segment: a list of pages, of which the first holds the headers.
 *
 *   first page   | page header | segment header | log header, records | log header, records | free |
 *   other pages  | page header | records                                                    | free |
 *
 * A segment of one page is used by one transaction after another, each adding a log. Only its last log can go on to
 * other pages. A record begins and ends with its length, so that purge can read forwards and rollback backwards.
 */
import { PAGE_DATA } from '../page/file-page.ts';
import { BASE_SIZE, NODE_SIZE } from '../tablespace/file-list.ts';
import { SEGMENT_HEADER_SIZE } from '../tablespace/segment.ts';

/** Where the page's records end. */
export const PAGE_FREE = PAGE_DATA;
export const PAGE_NODE = PAGE_FREE + 2;
export const PAGE_RECORDS = PAGE_NODE + NODE_SIZE;

export const SEGMENT_STATE = PAGE_RECORDS;
export const SEGMENT_KIND = SEGMENT_STATE + 1;
export const SEGMENT_LAST_LOG = SEGMENT_KIND + 1;
export const SEGMENT_SPACE = SEGMENT_LAST_LOG + 2;
export const SEGMENT_PAGES = SEGMENT_SPACE + SEGMENT_HEADER_SIZE;
export const FIRST_LOG = SEGMENT_PAGES + BASE_SIZE;

/** From the start of a log's header. */
export const LOG_TRANSACTION = 0;
/** 0 once purge has finished with the log. Before the commit, an XA step keeps its XID in the binlog here. */
export const LOG_COMMIT_NUMBER = LOG_TRANSACTION + 6;
/** The page's next log, or 0. */
export const LOG_NEXT = LOG_COMMIT_NUMBER + 6;
export const LOG_HISTORY_NODE = LOG_NEXT + 2;
export const LOG_RECORDS = LOG_HISTORY_NODE + NODE_SIZE;

export const RECORD_LENGTH_SIZE = 2;

export const State = {
  active: 1,
  prepared: 2,
  /** In its slot, for the next transaction. */
  cached: 3,
  /** An insert log whose transaction has ended. */
  toFree: 4,
  /** Out of its slot: purge frees it with its last log. */
  toPurge: 5,
  xaPreparing: 6,
  xaPrepared: 7,
  xaCommitting: 8,
  xaRollingBack: 9,
} as const;

/** Nobody needs the undo of an insert once it has committed, so it is kept apart and never enters the history. */
export const INSERT_UNDO = 0;
export const UPDATE_UNDO = 1;
export type UndoKind = typeof INSERT_UNDO | typeof UPDATE_UNDO;
