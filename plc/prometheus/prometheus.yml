# Gathers the bridges of several cells. Each runs as: axisfit plc run CONFIG --web PORT
global:
  # No longer than the 20 s of a bridge's peak, so that no stroke goes unseen.
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: axisfit
    static_configs:
      - targets: ["127.0.0.1:8080"]
        labels: {cell: assembly}
      - targets: ["127.0.0.1:8081"]
        labels: {cell: packing}
