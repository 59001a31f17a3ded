apiVersion: 1
providers:
  - name: Infimum
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards
