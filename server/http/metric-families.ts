/** One scrape's metrics, gathered as the plain data from which prom-client makes a registry. */
import type { Histogram } from '../../sql/monitoring/histogram.ts';
import { requireLibrary } from '../require-library.ts';

export type Labels = Readonly<Record<string, string>>;
type MetricType = 'counter' | 'gauge' | 'histogram';

interface Family {
  readonly name: string;
  readonly help: string;
  readonly type: MetricType;
  readonly aggregator: 'first';
  readonly values: { readonly metricName: string; readonly labels: Labels; readonly value: number }[];
}

export class MetricFamilies {
  private readonly families = new Map<string, Family>();

  add(type: 'counter' | 'gauge', name: string, help: string, value: number, labels: Labels = {}): void {
    this.family(type, name, help).values.push({ metricName: name, labels, value });
  }

  /** `perUnit` is how many of the histogram's units make one of the metric's. */
  addHistogram(name: string, help: string, { bounds, counts, sum }: Histogram, perUnit: number, labels = {}): void {
    const { values } = this.family('histogram', name, help);
    let total = 0;
    counts.forEach((count, bucket) => {
      total += count;
      const le = bucket < bounds.length ? String(Number((bounds[bucket] / perUnit).toPrecision(6))) : '+Inf';
      values.push({ metricName: `${name}_bucket`, labels: { ...labels, le }, value: total });
    });
    values.push({ metricName: `${name}_sum`, labels, value: sum / perUnit });
    values.push({ metricName: `${name}_count`, labels, value: total });
  }

  text(): Promise<string> {
    return requireLibrary('prom-client')
      .AggregatorRegistry.aggregate([[...this.families.values()]])
      .metrics();
  }

  private family(type: MetricType, name: string, help: string): Family {
    const family = this.families.get(name) ?? { name, help, type, aggregator: 'first', values: [] };
    this.families.set(name, family);
    return family;
  }
}
