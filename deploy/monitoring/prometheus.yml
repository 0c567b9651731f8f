# An example for a Prometheus on the network of docker-compose.yml, where a service's name resolves
# to each of its replicas. Elsewhere, change how targets are found; keep "vtr" at the start of the
# job names, since VtrProcessDown looks for it.
global:
  scrape_interval: 15s
  evaluation_interval: 30s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: vtr-ingestor
    dns_sd_configs: [{names: [ingestor], type: A, port: 9464}] # METRICS_PORT
  - job_name: vtr-dereferencer
    dns_sd_configs: [{names: [dereferencer], type: A, port: 9464}]
  - job_name: vtr-evaluator
    dns_sd_configs: [{names: [evaluator], type: A, port: 9464}]
  - job_name: vtr-gateway
    # With TLS_CERT_FILE, add "scheme: https".
    dns_sd_configs: [{names: [gateway], type: A, port: 3000}] # PORT
