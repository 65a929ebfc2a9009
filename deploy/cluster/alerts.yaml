# For a cluster, beside ../prometheus/alerts.yaml.
groups:
  - name: nearish-cluster
    rules:
      - alert: NearishOutOfTouch
        expr: nearish_cluster_in_touch == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A node cannot reach JetStream, so it refuses writes and its searches are stale.

      - alert: NearishReplicaLags
        expr: nearish_cluster_lag_entries > 1000
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: A replica does not keep up with its log. Read the node's log.
