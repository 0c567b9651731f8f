# `docker compose up` runs PostgreSQL and the four services on a sandbox network.
# To follow a real network, copy .env.example to .env. See docs/operations.md.

x-vtr: &vtr
  build: {context: ., dockerfile: deploy/Dockerfile}
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-health: &health
  interval: 5s
  timeout: 10s
  retries: 3
  start_period: 2m

x-service: &service
  <<: *vtr
  # The sandbox's settings apply all together or not at all. It has a database of its own, and the
  # private ranges that it opens lead nowhere else, since every fetch is sent to it.
  entrypoint:
    - sh
    - -c
    - |
      if [ -z "$$INDEXER_API$$VPR_REGISTRIES$$ECS_ECOSYSTEM_DIDS" ]; then
        export VPR_REGISTRIES='[{"id":"vpr:verana:vna-sandbox-1","baseUrls":["http://sandbox:3001"],"production":true}]'
        export ECS_ECOSYSTEM_DIDS=did:web:ecs.sandbox.localhost%3A8443
        export EXTRA_CA_FILE=/var/lib/vtr/sandbox/sandbox-ca.pem
        export FETCH_CONNECT_TO=::sandbox:8443
        export FETCH_ALLOW_CIDRS=10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,fc00::/7
        export POSTGRES_DB=postgres
        unset OUTBOUND_PROXY OUTBOUND_NO_PROXY OUTBOUND_PROXY_RESOLVES
      fi
      exec vtr "$$@"
    - vtr
  environment:
    POSTGRES_HOST: postgres
    POSTGRES_USER: vtr
    POSTGRES_PASSWORD: &password ${POSTGRES_PASSWORD:-vtr}
    POSTGRES_DB: vtr
    # An ingestor advertises its container's name, which the network resolves for each replica.
    BUS_PORT: 5555
    METRICS_PORT: 9464
    RETRY_INTERVAL: ${RETRY_INTERVAL:-300}
    # These come from .env, if it has them.
    INDEXER_API:
    VPR_REGISTRIES:
    ECS_ECOSYSTEM_DIDS:
    POLL_INTERVAL:
    CACHE_TTL:
    TRUST_TTL:
    POLL_OBJECT_CACHING_RETRY_DAYS:
    HISTORY_RETENTION:
    RECONCILE_INTERVAL:
    FETCH_TIMEOUT:
    EXTRA_CA_FILE:
    FETCH_ALLOW_CIDRS:
    FETCH_CONNECT_TO:
    FETCH_TLS_GROUPS:
    OUTBOUND_PROXY:
    OUTBOUND_NO_PROXY:
    OUTBOUND_PROXY_RESOLVES:
    REFRESH_TOKEN:
    REFRESH_RATE:
    MAX_CONNECTIONS:
    CACHE_MEGABYTES:
    REQUEST_TIMEOUT:
    IDLE_TIMEOUT:
    LOG_LEVEL:
    LOG_FORMAT:
    UNSIGNED_CLAIMS:
    WEBVH_LEGACY_LOGS:
    REVOKED_ISSUER_CREDENTIALS:
  volumes:
    - sandbox:/var/lib/vtr:ro
    - ${FILES:-files}:/etc/vtr:ro
  depends_on:
    postgres: {condition: service_healthy}
    sandbox: {condition: service_healthy}

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    # Each replica of a service holds a few connections.
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: vtr
      POSTGRES_PASSWORD: *password
      POSTGRES_DB: vtr
    volumes: ["database:/var/lib/postgresql/data"]
    # Over TCP, where the server that first sets up the database does not listen.
    healthcheck: {<<: *health, test: [CMD, pg_isready, --host=postgres, --username=vtr]}

  sandbox:
    <<: *vtr
    command: [sandbox]
    scale: ${SANDBOXES:-1}
    environment: {METRICS_PORT: 9464}
    volumes: ["sandbox:/var/lib/vtr"]
    healthcheck: {<<: *health, test: [CMD, vtr, health, --ready, sandbox]}

  ingestor:
    <<: *service
    command: [ingestor]
    healthcheck: {<<: *health, test: [CMD, vtr, health, --ready, ingestor]}

  dereferencer:
    <<: *service
    command: [dereferencer]
    healthcheck: {<<: *health, test: [CMD, vtr, health, --ready, dereferencer]}

  evaluator:
    <<: *service
    command: [evaluator]
    healthcheck: {<<: *health, test: [CMD, vtr, health, --ready, evaluator]}

  gateway:
    <<: *service
    command: [gateway]
    # Each replica takes one port of each range.
    ports:
      - ${PUBLISH_HOST:-127.0.0.1}:${PUBLISH_PORTS:-3000-3009}:3000
      - ${PUBLISH_HOST:-127.0.0.1}:${PUBLISH_GRPC_PORTS:-50051-50060}:50051
    healthcheck: {<<: *health, test: [CMD, vtr, health, --ready, gateway]}

  # `docker compose --profile calls up` adds it. It needs none of the others. See docs/calls.md.
  call-verifier:
    <<: *vtr
    profiles: [calls]
    command: [call-verifier]
    environment:
      LOG_LEVEL:
      LOG_FORMAT:
      CACHE_MEGABYTES:
      MAX_CONNECTIONS:
      EXTRA_CA_FILE:
      FETCH_ALLOW_CIDRS:
      OUTBOUND_PROXY:
      OUTBOUND_NO_PROXY:
      OUTBOUND_PROXY_RESOLVES:
      VVP_TRUSTED_ROOT_AIDS:
      VVP_WITNESS_URLS:
      VVP_SCHEMA_DIR:
      VVP_CLOCK_SKEW:
      VVP_MAX_PASSPORT_VALIDITY:
      VVP_REPLAY_WINDOW:
      VVP_REQUIRE_EXP_AND_TYP:
      VVP_CONTEXT_REQUIRED:
      VVP_ACCEPTED_GOALS:
      VVP_REJECT_UNKNOWN_GOALS:
      VVP_ENFORCE_VETTER_CONSTRAINTS:
      VVP_IGNORE_VALIDITY_WINDOWS:
      VVP_IGNORE_PLACES:
      VVP_DOSSIER_IS_CURRENT:
      VVP_FETCH_TIMEOUT:
      VVP_KEY_STATE_TTL:
      VVP_REVOCATION_TTL:
    volumes: ["${FILES:-files}:/etc/vtr:ro"]
    ports:
      - ${PUBLISH_HOST:-127.0.0.1}:${PUBLISH_CALL_PORTS:-3100-3109}:3000
      - ${PUBLISH_HOST:-127.0.0.1}:${PUBLISH_CALL_GRPC_PORTS:-50151-50160}:50051
    healthcheck: {<<: *health, test: [CMD, vtr, health, --ready, call-verifier]}

volumes:
  database:
  files:
  sandbox:
