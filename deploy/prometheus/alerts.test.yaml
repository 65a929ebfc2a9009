# Each alert fires on one history, and stays quiet on a near miss.
rule_files: [alerts.yaml]

tests:
  - interval: 1m
    input_series:
      - series: up{job="nearish",instance="ill"}
        values: 1x20 0x20
      - series: up{job="nearish",instance="well"}
        values: 1x40
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishDown
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: critical}
            exp_annotations:
              summary: Nearish cannot be scraped. Check the process, the certificate and the key.

  - interval: 1m
    input_series:
      - series: nearish_ready{job="nearish",instance="ill"}
        values: 1x20 0x20
      - series: nearish_ready{job="nearish",instance="well"}
        values: 1x30 0x3 1x7
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishNotReady
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: critical}
            exp_annotations:
              summary: Nearish runs, but has not opened its collections. Read its log.

  - interval: 1m
    input_series:
      - series: nearish_disk_failures_total{job="nearish",instance="ill",cause="full"}
        values: 0x30 1x10
      - series: nearish_disk_failures_total{job="nearish",instance="well",cause="full"}
        values: 3x40
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishDiskRefusesWrites
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: critical}
            exp_annotations:
              summary: The disk is full or failing, so writes fail. Make room, or move the data.

  - interval: 1m
    input_series:
      - series: nearish_grpc_calls_total{job="nearish",instance="ill",method="nearish.v1.SearchService/Search",code="DataLoss"}
        values: _x30 1x10
      - series: nearish_grpc_calls_total{job="nearish",instance="well",method="nearish.v1.SearchService/Search",code="DataLoss"}
        values: 1x40
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishDataDamaged
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: critical}
            exp_annotations:
              summary: A call met a damaged file. Run nearish check.

  - interval: 1m
    input_series:
      - series: nearish_panics_total{job="nearish",instance="ill"}
        values: 0x30 1x10
      - series: nearish_panics_total{job="nearish",instance="well"}
        values: 1x40
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishPanicked
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: warning}
            exp_annotations:
              summary: A call failed through a bug. The log says where.

  - interval: 1m
    input_series:
      - series: nearish_grpc_calls_total{job="nearish",instance="ill",method="nearish.v1.SearchService/Search",code="OK"}
        values: 0+100x40
      - series: nearish_grpc_calls_total{job="nearish",instance="ill",method="nearish.v1.SearchService/Search",code="Internal"}
        values: 0+5x40
      - series: nearish_grpc_calls_total{job="nearish",instance="well",method="nearish.v1.SearchService/Search",code="OK"}
        values: 0+100x40
      - series: nearish_grpc_calls_total{job="nearish",instance="well",method="nearish.v1.SearchService/Search",code="NotFound"}
        values: 0+50x40
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishCallsFail
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: warning}
            exp_annotations:
              summary: Over 1% of calls fail through a fault of the server. Read its log.

  - interval: 1m
    input_series:
      - series: nearish_shed_total{job="nearish",instance="ill",limit="queue"}
        values: 0+9x40
      - series: nearish_shed_total{job="nearish",instance="well",limit="queue"}
        values: 0x36 9x3
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishShedsLoad
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: warning}
            exp_annotations:
              summary: Calls are refused for overload. The label limit of nearish_shed_total says which limit they meet.

  - interval: 1m
    input_series:
      - series: nearish_grpc_call_duration_seconds_bucket{job="nearish",instance="ill",method="nearish.v1.SearchService/Search",le="1"}
        values: 0+90x40
      - series: nearish_grpc_call_duration_seconds_bucket{job="nearish",instance="ill",method="nearish.v1.SearchService/Search",le="5"}
        values: 0+100x40
      - series: nearish_grpc_call_duration_seconds_bucket{job="nearish",instance="ill",method="nearish.v1.SearchService/Search",le="+Inf"}
        values: 0+100x40
      - series: nearish_grpc_call_duration_seconds_bucket{job="nearish",instance="well",method="nearish.v1.SearchService/Search",le="1"}
        values: 0+100x40
      - series: nearish_grpc_call_duration_seconds_bucket{job="nearish",instance="well",method="nearish.v1.SearchService/Search",le="5"}
        values: 0+100x40
      - series: nearish_grpc_call_duration_seconds_bucket{job="nearish",instance="well",method="nearish.v1.SearchService/Search",le="+Inf"}
        values: 0+100x40
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishSearchesSlow
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: warning}
            exp_annotations:
              summary: Over 1% of searches take more than a second.

  - interval: 1m
    input_series:
      - series: nearish_log_sync_seconds_sum{job="nearish",instance="ill"}
        values: 0+20x40
      - series: nearish_log_sync_seconds_count{job="nearish",instance="ill"}
        values: 0+100x40
      - series: nearish_log_sync_seconds_sum{job="nearish",instance="well"}
        values: 0+1x40
      - series: nearish_log_sync_seconds_count{job="nearish",instance="well"}
        values: 0+100x40
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishDiskSlow
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: warning}
            exp_annotations:
              summary: A write waits over 100 ms for the disk, on average.

  - interval: 1m
    input_series:
      - series: nearish_merge_failures_total{job="nearish",instance="ill"}
        values: 0x30 1x10
      - series: nearish_merge_failures_total{job="nearish",instance="well"}
        values: 2x40
    alert_rule_test:
      - eval_time: 40m
        alertname: NearishMergesFail
        exp_alerts:
          - exp_labels: {job: nearish, instance: ill, severity: warning}
            exp_annotations:
              summary: A merge failed, so segments pile up and deleted records stay on disk. Read the log.
