# Redis, silos and an OpenTelemetry collector on one Docker host. No port is published. From the repository's root:
#   export FV_REDIS_PASSWORD=$(openssl rand -hex 16)
#   docker compose -f infra/compose.yaml up -d --build --scale silo=3
#   docker compose -f infra/compose.yaml run --rm --user "$(id -u)" client invert examples/dc/job.yaml
name: fv
services:
  redis:
    image: redis:7
    command:
      [redis-server, --port, "6379", --dir, /data, --requirepass, "${FV_REDIS_PASSWORD:?}",
       --appendonly, "yes", --appendfsync, always, --maxmemory, 4gb, --maxmemory-policy, noeviction]
    volumes: ["state:/data"]
    restart: unless-stopped
  silo:
    image: orleans-fv
    build: {context: .., dockerfile: infra/Dockerfile}
    # Only these containers share the network, so TLS is waived.
    command: [silo, --listen, host, --insecure, --threads, "2", --memory, 4GB]
    environment:
      FV_CLUSTER: redis:6379
      FV_REDIS_PASSWORD: ${FV_REDIS_PASSWORD:?}
      OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4318
      OTEL_EXPORTER_OTLP_PROTOCOL: http/protobuf
    deploy: {replicas: 2}
    depends_on: [redis, collector]
    stop_grace_period: 45s
    restart: unless-stopped
  client:
    image: orleans-fv
    profiles: [client]
    command: [jobs]
    environment:
      FV_CLUSTER: redis:6379
      FV_REDIS_PASSWORD: ${FV_REDIS_PASSWORD:?}
    volumes: ["..:/work"]
  collector:
    image: otel/opentelemetry-collector:0.120.0
    volumes: ["./collector.yaml:/etc/otelcol/config.yaml:ro"]
    restart: unless-stopped
volumes:
  state: {}
