/** What a FULLTEXT index may be made of. */
import { notForGeneratedColumns } from '../../../core/errors/columns.ts';
import { unknownKeyColumn } from '../../../core/errors/constraints.ts';
import { badFulltextColumn, fulltextOnTemporaryTable, functionalFulltextIndex } from '../../../core/errors/fulltext.ts';
import { wrongUsage } from '../../../core/errors/syntax.ts';
import { BINARY } from '../../../core/text/charsets.ts';
import type { Collation } from '../../../core/text/collation.ts';
import type { IndexDefinition, KeyPart, TableDefinition, WordRules } from '../../../engine/schema.ts';
import type { Session } from '../../session/session.ts';
import type { DraftIndex } from './draft.ts';
import { positionOf } from './names.ts';

const currentRules = ({ instance, variables }: Session): WordRules => ({
  shortest: instance.globals.innodb_ft_min_token_size,
  longest: instance.globals.innodb_ft_max_token_size,
  skipsStopWords: variables.innodb_ft_enable_stopword,
});

/** A prefix length is dropped, as in MySQL: the whole value is always indexed. */
export function defineFulltextIndex(
  index: DraftIndex,
  name: string,
  table: TableDefinition,
  session: Session,
): IndexDefinition {
  let collation: Collation | undefined;
  const parts = index.parts.map((part): KeyPart => {
    if (!('column' in part)) throw functionalFulltextIndex();
    if (part.descending) throw wrongUsage('spatial/fulltext/hash index', 'explicit index order');
    const column = positionOf(table.columns, part.column);
    if (column < 0) throw unknownKeyColumn(part.column);
    const { type, generated } = table.columns[column];
    collation ??= type.collation;
    const isText = type.kind === 'string' && collation.charset !== BINARY;
    if (!isText || type.collation !== collation) throw badFulltextColumn(part.column);
    if (generated?.stored === false) throw notForGeneratedColumns('Fulltext index on virtual generated column');
    return { column, prefixLength: 0, descending: false };
  });
  if (table.temporary) throw fulltextOnTemporaryTable();
  const { kind, visible, implicit, comment } = index;
  return { name, kind, parts, visible, implicit, comment, words: index.words ?? currentRules(session) };
}
