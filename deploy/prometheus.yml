global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: infimum
    static_configs:
      - targets: [infimum:9104]

  # Found by its name, so that it is no target unless its profile is running.
  - job_name: infimum-replica
    dns_sd_configs:
      - names: [replica]
        type: A
        port: 9104
    relabel_configs:
      - target_label: instance
        replacement: replica:9104
