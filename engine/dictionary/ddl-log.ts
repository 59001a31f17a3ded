/**
 * The DDL log: what a schema change may have left on disk.
 *
 * Files and trees cannot be rolled back. So before a change makes, moves or abandons one, it notes that here. Settling
 * then makes the disk agree with the committed dictionary, whichever way the change went:
 *
 *   a file whose table is not in the dictionary is removed
 *   a file that is not where the dictionary says is moved there
 *   a tree that no table in the dictionary has is freed
 *
 * The same steps follow a commit, a rollback and a crash, and each may be repeated.
 */
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { BTree } from '../btree/tree.ts';
import { directoryOf } from '../disk/disk.ts';
import { NO_PAGE } from '../page/file-page.ts';
import type { EngineContext } from '../runtime/context.ts';
import type { TableRecord } from './catalog.ts';
import { sparePath } from './file-names.ts';
import { Note } from './notebook.ts';

interface UnsettledFile {
  /** It is at one of these, or at its spare path beside one. */
  readonly paths: readonly string[];
}

interface UnsettledTree {
  readonly tableId: number;
  readonly spaceId: number;
  readonly root: number;
}

interface Committed {
  record(tableId: number): TableRecord | undefined;
  pathOf(spaceId: number): string | null;
}

export class DdlLog {
  private readonly context: EngineContext;
  /** By tablespace id, which for a table's own is the table's id. */
  private readonly files = new Map<number, UnsettledFile>();
  /** By index id. */
  private readonly trees = new Map<number, UnsettledTree>();

  constructor(context: EngineContext) {
    this.context = context;
  }

  /** The entries of every change that a crash interrupted. */
  static recover(context: EngineContext): DdlLog {
    const log = new DdlLog(context);
    for (const [id, text] of context.notebook.all(Note.unsettledFile)) log.files.set(id, JSON.parse(text));
    for (const [id, text] of context.notebook.all(Note.unsettledTree)) log.trees.set(id, JSON.parse(text));
    return log;
  }

  noteFile(tableId: number, path: string): void {
    const file = { paths: [...new Set([...(this.files.get(tableId)?.paths ?? []), path])] };
    this.context.notebook.put(Note.unsettledFile, tableId, JSON.stringify(file));
    this.files.set(tableId, file);
  }

  noteTree(indexId: number, tree: UnsettledTree): void {
    this.context.notebook.put(Note.unsettledTree, indexId, JSON.stringify(tree));
    this.trees.set(indexId, tree);
  }

  settle(committed: Committed): void {
    const { storage, notebook } = this.context;
    if (this.files.size + this.trees.size === 0) return;
    const moves = this.findMisplacedFiles(committed);
    // The outcome must be durable before a file is touched, since that cannot be taken back.
    if (moves.length > 0) storage.redo.flush();
    for (const { id, from, to } of moves) if (to === null) this.removeFile(id, from);
    // Two tables may be swapping names, so a file whose place is taken steps aside first.
    for (const move of moves) {
      if (move.to === null) continue;
      const next = this.context.disk.exists(move.to) ? sparePath(directoryOf(move.from), move.id) : move.to;
      storage.renameTablespace(move.id, move.from, next);
      move.from = next;
    }
    for (const { id, from, to } of moves) if (to !== null && from !== to) storage.renameTablespace(id, from, to);

    for (const [indexId, { tableId, spaceId, root }] of this.trees) {
      const table = committed.record(tableId);
      if (!table?.indexes.some((index) => index.id === indexId)) {
        const wentWithItsFile = table === undefined && spaceId === tableId;
        if (!wentWithItsFile) this.freeTree(spaceId, committed.pathOf(spaceId), indexId, root);
        notebook.remove(Note.indexStatistics, indexId);
      }
      if (table === undefined) this.forgetTable(tableId);
      notebook.remove(Note.unsettledTree, indexId);
    }
    for (const id of this.files.keys()) notebook.remove(Note.unsettledFile, id);
    this.files.clear();
    this.trees.clear();
  }

  private findMisplacedFiles(committed: Committed): { id: number; from: string; to: string | null }[] {
    const { storage } = this.context;
    return [...this.files].flatMap(([id, { paths }]) => {
      const to = committed.pathOf(id);
      const places = [...paths, ...paths.map((path) => sparePath(directoryOf(path), id))];
      const from =
        places.find((path) => storage.tablespaces.openIfPresent(id, path)?.path === path) ??
        (to === null ? paths[0] : to);
      return from === to ? [] : [{ id, from, to }];
    });
  }

  private removeFile(id: number, path: string): void {
    this.context.storage.dropTablespace(id, path);
    this.context.recordLocks.forget(id);
  }

  private freeTree(spaceId: number, path: string | null, indexId: number, root: number): void {
    const { storage, logger } = this.context;
    try {
      if (spaceId === storage.system.id) BTree.drop(storage, storage.system, root, indexId);
      else if (path !== null && root !== NO_PAGE)
        BTree.drop(storage, storage.openTablespace(spaceId, path), root, indexId);
    } catch (error) {
      // A file that is missing or damaged must not keep its table from being dropped, or the server from starting.
      if (storage.stopped || !(error instanceof MysqlError)) throw error;
      logger.warn(`The pages of a dropped index were not freed: ${error.message}`);
    }
  }

  private forgetTable(tableId: number): void {
    this.context.notebook.remove(Note.autoIncrement, tableId);
    this.context.notebook.remove(Note.damaged, tableId);
    this.context.notebook.remove(Note.tableStatistics, tableId);
  }
}
