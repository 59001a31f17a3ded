/** The Activity view. It runs no statement, so watching does not show in what is watched. */
import { type DigestSummary, StatementStatistics } from '../../../sql/monitoring/statement-statistics.ts';
import { globalStatus } from '../../../sql/system/global-status.ts';
import { DIGEST_SUMMARY } from '../../../sql/system/views/digests.ts';
import type { ActivityReport, TopStatement } from './api.ts';
import { type Login, wholeTable } from './logins.ts';

const STATEMENTS_SHOWN = 20;

export function describeActivity({ instance, access }: Login): ActivityReport {
  const summaries = instance.components.get(StatementStatistics).summaries();
  summaries.sort((one, other) => other.total.milliseconds - one.total.milliseconds);
  const maySee = access.allows(wholeTable(DIGEST_SUMMARY.database, DIGEST_SUMMARY.name));
  return {
    time: instance.clock.now(),
    status: Object.fromEntries(globalStatus(instance).map(({ name, value }) => [name, value])),
    statements: maySee ? summaries.slice(0, STATEMENTS_SHOWN).map(topStatement) : null,
  };
}

function topStatement(summary: DigestSummary): TopStatement {
  const { database, text, sampleText: sample, count, total, withNoIndex } = summary;
  const { milliseconds: totalMs, rowsExamined, rowsSent, errors } = total;
  const p95Ms = summary.quantileMs(0.95);
  return { database, text, sample, count, totalMs, p95Ms, rowsExamined, rowsSent, errors, scans: withNoIndex > 0 };
}
