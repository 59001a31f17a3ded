groups:
  - name: infimum
    rules:
      - alert: InfimumDown
        expr: up{job=~"infimum.*"} == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: InfimumNearMaxConnections
        expr: mysql_global_status_threads_connected / mysql_global_variables_max_connections > 0.8
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} uses {{ $value | humanizePercentage }} of max_connections."

      - alert: InfimumSlowStatements
        expr: histogram_quantile(0.99, sum by (instance, le) (rate(infimum_statement_duration_seconds_bucket{kind!="ddl"}[5m]))) > 1
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "One statement in a hundred takes over a second on {{ $labels.instance }}."

      - alert: InfimumDeadlocks
        expr: increase(mysql_global_status_innodb_deadlocks[10m]) > 10
        for: 0m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} had over ten deadlocks in ten minutes."

      - alert: InfimumSlowSyncs
        expr: histogram_quantile(0.99, sum by (instance, le) (rate(infimum_sync_duration_seconds_bucket[5m]))) > 0.25
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "The disk of {{ $labels.instance }} is slow, and every commit waits for it."

      - alert: InfimumRedoLogNearlyFull
        expr: infimum_checkpoint_age_bytes / infimum_checkpoint_max_age_bytes > 0.9
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "Writers on {{ $labels.instance }} are about to wait for page flushes. Give it a larger redo log."

      - alert: InfimumPurgeIsBehind
        expr: infimum_history_length > 100000
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "Old row versions pile up on {{ $labels.instance }}. Look for a long transaction in INNODB_TRX."

      - alert: InfimumEventLoopIsBlocked
        expr: infimum_event_loop_lag_seconds > 0.5
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "The one thread of {{ $labels.instance }} keeps every connection waiting."

      - alert: InfimumReplicationStopped
        expr: mysql_slave_status_slave_io_running == 0 or mysql_slave_status_slave_sql_running == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} is not replicating. See SHOW REPLICA STATUS."

      - alert: InfimumReplicaLags
        expr: mysql_slave_status_seconds_behind_master - mysql_slave_status_sql_delay > 60
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} is {{ $value | humanizeDuration }} behind its source."
