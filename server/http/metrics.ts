/** What /metrics serves: mysqld_exporter's metrics, and the `infimum_` ones that only the server itself can know. */
import { Histogram, LATENCY_BOUNDS_MS } from '../../sql/monitoring/histogram.ts';
import { StatementStatistics } from '../../sql/monitoring/statement-statistics.ts';
import type { Instance } from '../../sql/session/instance.ts';
import { addExporterMetrics } from './exporter-metrics.ts';
import { MetricFamilies } from './metric-families.ts';
import type { SyncTimes } from './sync-times.ts';

const MS_PER_SECOND = 1000;
const GROUP_SIZES = [1, 2, 4, 8, 16, 32, 64, 128, 256];
const LAG_PROBE_MS = 100;
/** Fifteen seconds' worth, which is the usual time between scrapes. */
const LAG_PROBES_KEPT = 150;

export class Metrics {
  private readonly instance: Instance;
  private readonly syncs: SyncTimes;
  private readonly lockWaits = new Histogram(LATENCY_BOUNDS_MS);
  private readonly groupSizes = new Histogram(GROUP_SIZES);
  private readonly lags = new Float64Array(LAG_PROBES_KEPT);
  private readonly lagProbe: NodeJS.Timeout;

  constructor(instance: Instance, syncs: SyncTimes) {
    const { engine, clock } = instance;
    this.instance = instance;
    this.syncs = syncs;
    engine.observe({
      lockWaitEnded: (milliseconds) => this.lockWaits.observe(milliseconds),
      groupCommitted: (size) => this.groupSizes.observe(size),
    });
    let [probes, last] = [0, clock.monotonic()];
    this.lagProbe = setInterval(() => {
      const now = clock.monotonic();
      this.lags[probes++ % LAG_PROBES_KEPT] = Math.max(0, now - last - LAG_PROBE_MS);
      last = now;
    }, LAG_PROBE_MS).unref();
  }

  scrape(): Promise<string> {
    const { engine, components } = this.instance;
    const metrics = new MetricFamilies();
    const duration = (name: string, help: string, histogram: Histogram, labels = {}): void =>
      metrics.addHistogram(`infimum_${name}_seconds`, help, histogram, MS_PER_SECOND, labels);
    const gauge = (name: string, help: string, value: number): void =>
      metrics.add('gauge', `infimum_${name}`, help, value);

    addExporterMetrics(metrics, this.instance);
    for (const [kind, latency] of components.get(StatementStatistics).latencies)
      duration('statement_duration', 'How long statements took, commit included.', latency, { kind });
    duration('lock_wait_duration', 'How long row and table locks were waited for.', this.lockWaits);
    for (const [file, times] of Object.entries(this.syncs.byFile))
      duration('sync_duration', 'How long the disk took to make writes durable.', times, { file });
    metrics.addHistogram('infimum_commit_group_size', 'Transactions that committed together.', this.groupSizes, 1);

    const status = engine.status();
    gauge('checkpoint_age_bytes', 'The redo that a recovery would apply.', status.Innodb_checkpoint_age);
    gauge('checkpoint_max_age_bytes', 'The age at which writers have to wait.', status.Innodb_checkpoint_max_age);
    gauge('history_length', 'Committed transactions whose undo is not yet purged.', engine.activity.historyLength);
    gauge('event_loop_lag_seconds', 'The longest delay of a timer in 15 s.', Math.max(...this.lags) / MS_PER_SECOND);
    metrics.add('gauge', 'process_resident_memory_bytes', 'Memory in use.', process.memoryUsage.rss());
    const { user, system } = process.cpuUsage();
    metrics.add('counter', 'process_cpu_seconds_total', 'Processor time used.', (user + system) / 1e6);
    return metrics.text();
  }

  close(): void {
    clearInterval(this.lagProbe);
  }
}
