rule_files: [alerts.yaml]

scrape_configs:
  # The alerts look for this name.
  - job_name: nearish
    scheme: https
    tls_config: {ca_file: /etc/prometheus/nearish-ca.crt}
    authorization: {credentials_file: /etc/prometheus/nearish.key}
    static_configs:
      - targets: ["nearish:7878"]
