rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - series: nearish_cluster_in_touch{instance="ill"}
        values: 1x15 0x5
      - series: nearish_cluster_in_touch{instance="well"}
        values: 1x18 0 1
      - series: nearish_cluster_lag_entries{instance="ill"}
        values: 0+500x20
      - series: nearish_cluster_lag_entries{instance="well"}
        values: 3x15 9000x5
    alert_rule_test:
      - eval_time: 20m
        alertname: NearishOutOfTouch
        exp_alerts:
          - exp_labels: {instance: ill, severity: critical}
            exp_annotations:
              summary: A node cannot reach JetStream, so it refuses writes and its searches are stale.
      - eval_time: 20m
        alertname: NearishReplicaLags
        exp_alerts:
          - exp_labels: {instance: ill, severity: warning}
            exp_annotations:
              summary: A replica does not keep up with its log. Read the node's log.
