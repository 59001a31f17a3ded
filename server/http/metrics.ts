/** The figures of SHOW GLOBAL STATUS, under the names that mysqld_exporter gives them. */

import { Counter, Gauge, Registry } from 'prom-client';
import type { Instance } from '../../sql/session/instance.ts';
import { globalStatus } from '../../sql/system/global-status.ts';
import { replicaGauges } from '../replication/metrics.ts';

export interface Metrics {
  readonly contentType: string;
  scrape(): Promise<string>;
}

export function createMetrics(instance: Instance): Metrics {
  return {
    contentType: Registry.PROMETHEUS_CONTENT_TYPE,
    scrape(): Promise<string> {
      const registry = new Registry();
      const registers = [registry];
      new Gauge({ name: 'mysql_up', help: 'Whether the server is up.', registers }).set(1);
      for (const { name, kind, help, value } of globalStatus(instance)) {
        const description = { name: `mysql_global_status_${name.toLowerCase()}`, help: help || name, registers };
        if (kind === 'counter') new Counter(description).inc(value);
        else new Gauge(description).set(value);
      }
      for (const { name, help, value } of replicaGauges(instance)) new Gauge({ name, help, registers }).set(value);
      return registry.metrics();
    },
  };
}
