groups:
  - name: nearish
    rules:
      - alert: NearishDown
        expr: up{job="nearish"} == 0 or absent(up{job="nearish"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Nearish cannot be scraped. Check the process, the certificate and the key.

      - alert: NearishNotReady
        expr: nearish_ready == 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Nearish runs, but has not opened its collections. Read its log.

      - alert: NearishDiskRefusesWrites
        expr: sum by (job, instance) (increase(nearish_disk_failures_total[15m])) > 0
        labels: {severity: critical}
        annotations:
          summary: The disk is full or failing, so writes fail. Make room, or move the data.

      - alert: NearishDataDamaged
        # The series starts with the first such call, which increase() alone would miss.
        expr: |
          sum by (job, instance) (
            increase(nearish_grpc_calls_total{code="DataLoss"}[15m]) > 0
            or nearish_grpc_calls_total{code="DataLoss"} unless nearish_grpc_calls_total offset 15m
          ) > 0
        labels: {severity: critical}
        annotations:
          summary: A call met a damaged file. Run nearish check.

      - alert: NearishPanicked
        expr: increase(nearish_panics_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A call failed through a bug. The log says where.

      - alert: NearishCallsFail
        expr: |
          sum by (job, instance) (rate(nearish_grpc_calls_total{code=~"Internal|Unknown|Unavailable"}[5m]))
            / sum by (job, instance) (rate(nearish_grpc_calls_total[5m])) > 0.01
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Over 1% of calls fail through a fault of the server. Read its log.

      - alert: NearishShedsLoad
        expr: sum by (job, instance) (rate(nearish_shed_total[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Calls are refused for overload. The label limit of nearish_shed_total says which limit they meet.

      - alert: NearishSearchesSlow
        expr: |
          histogram_quantile(0.99, sum by (job, instance, le) (
            rate(nearish_grpc_call_duration_seconds_bucket{method=~".*/(Search|StreamSearch)"}[5m])
          )) > 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over 1% of searches take more than a second.

      - alert: NearishDiskSlow
        expr: |
          sum by (job, instance) (rate(nearish_log_sync_seconds_sum[5m]))
            / sum by (job, instance) (rate(nearish_log_sync_seconds_count[5m])) > 0.1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A write waits over 100 ms for the disk, on average.

      - alert: NearishMergesFail
        expr: increase(nearish_merge_failures_total[30m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A merge failed, so segments pile up and deleted records stay on disk. Read the log.
