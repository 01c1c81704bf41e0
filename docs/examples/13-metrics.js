// OpenTelemetry metrics for a JobGroup, served to Prometheus. The alert rules for them are in alerts.yml.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { PrometheusExporter } from '@opentelemetry/exporter-prometheus';
import { MeterProvider } from '@opentelemetry/sdk-metrics';
import { JobGroup, sleep } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';

/** Each job's name is a label. With a job for each of many tenants, label the runs by the kind of job instead. */
function measure(jobs, meter) {
  const seconds = { unit: 's', advice: { explicitBucketBoundaries: [0.1, 1, 10, 60, 600, 3600] } };
  const runs = meter.createCounter('job.runs');
  const duration = meter.createHistogram('job.duration.seconds', seconds);
  const lateness = meter.createHistogram('job.lateness.seconds', seconds); // It includes the job's `jitter`.
  const started = new WeakSet();

  // A subscriber turns the group's own logging off, so this one logs the errors too.
  jobs.events.subscribe(({ type, name, tick, run, error }) => {
    if (type === 'start') started.add(tick);
    if (error ?? run?.error) console.log(`${name}: ${error ?? run.error}`);
    // The replica that ran a tick counts it.
    if (type !== 'end' || run.reason === 'elsewhere') return;
    runs.add(1, { name, status: run.status });
    if (!started.has(run.tick)) return;
    duration.record(run.durationMs / 1000, { name });
    lateness.record((run.startedAt - run.tick.scheduledAt) / 1000, { name });
  });

  // These come from the status, which a store shares between replicas and keeps through a restart.
  const lastSuccess = meter.createObservableGauge('job.last_success.seconds', { unit: 's' });
  const isStale = meter.createObservableGauge('job.stale');
  async function observeAll(result) {
    for (const { name, lastOkAt, stale } of await jobs.list()) {
      if (lastOkAt !== undefined) result.observe(lastSuccess, lastOkAt / 1000, { name });
      result.observe(isStale, Number(stale), { name });
    }
  }
  meter.addBatchObservableCallback(observeAll, [lastSuccess, isStale]);
}

const exporter = new PrometheusExporter({ preventServerStart: true, withoutScopeInfo: true });
const server = createServer((request, response) => exporter.getMetricsRequestHandler(request, response));
await once(server.listen(0, '127.0.0.1'), 'listening');

// The backup takes the only place for 30 s, so the sync starts late. The sync then fails, and so it becomes stale.
const scheduler = new VirtualClock({ startAt: '2027-01-01T00:00Z' });
const jobs = new JobGroup({ timeZone: 'UTC', concurrency: 1, staleAfter: '2h', scheduler });
measure(jobs, new MeterProvider({ readers: [exporter] }).getMeter('jobs'));
jobs.set('backup', '1h', (_, context) => sleep('30s', context));
jobs.set('sync', '1h', () => Promise.reject(new Error('HTTP 503')));
await scheduler.advanceBy('150m');

const page = await (await fetch(`http://127.0.0.1:${server.address().port}/metrics`)).text();
console.log(page.match(/^job_(?!\w+_bucket).*/gm).join('\n'));
await jobs.stop();
server.close();

// Output:
// sync: Error: HTTP 503
// sync: Error: HTTP 503
// job_runs_total{name="backup",status="ok"} 2
// job_runs_total{name="sync",status="failed"} 2
// job_duration_seconds_count{name="backup"} 2
// job_duration_seconds_sum{name="backup"} 60
// job_duration_seconds_count{name="sync"} 2
// job_duration_seconds_sum{name="sync"} 0
// job_lateness_seconds_count{name="backup"} 2
// job_lateness_seconds_sum{name="backup"} 0
// job_lateness_seconds_count{name="sync"} 2
// job_lateness_seconds_sum{name="sync"} 60
// job_last_success_seconds{name="backup"} 1798768830
// job_stale{name="backup"} 0
// job_stale{name="sync"} 1
