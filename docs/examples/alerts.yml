# Prometheus alert rules for the metrics of 13-metrics.js. List this file under `rule_files`.
groups:
  - name: jobs
    rules:
      - alert: JobIsStale
        expr: max by (name) (job_stale) == 1
        for: 5m
        annotations:
          summary: 'The job {{ $labels.name }} has had no successful run within its staleAfter.'

      # If every replica is down, there is no metric that could say "stale".
      - alert: JobsAreSilent
        expr: absent(job_stale)
        for: 5m
        annotations:
          summary: 'No replica reports on its jobs.'
